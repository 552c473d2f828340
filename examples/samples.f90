!> Collects the steps of a Collatz sequence in a buffer that grows by hand.
!> `farport check` finds the resize, and `farport fix` makes it one call.
module sample_buffer
  use iso_fortran_env, only: real64
  implicit none
  private
  public :: push_sample

contains

  !> Stores one sample, doubling the buffer when it is full.
  subroutine push_sample(samples, used, sample)
    real(real64), allocatable, intent(inout) :: samples(:)
    integer, intent(inout) :: used
    real(real64), intent(in) :: sample
    real(real64), allocatable :: larger(:)
    if (used == size(samples)) then
      allocate(larger(2*used))
      larger(1:used) = samples
      call move_alloc(larger, samples)
    end if
    used = used + 1
    samples(used) = sample
  end subroutine
end module

program collatz
  use iso_fortran_env, only: real64
  use sample_buffer
  implicit none
  real(real64), allocatable :: steps(:)
  integer :: n, used

  allocate(steps(4))
  used = 0
  n = 27
  do while (n /= 1)
    n = merge(n/2, 3*n + 1, mod(n, 2) == 0)
    call push_sample(steps, used, real(n, real64))
  end do
  print '(i0, " steps in a buffer of ", i0)', used, size(steps)
  print '("highest ", f0.1, ", mean ", f0.3)', maxval(steps(:used)), sum(steps(:used))/used
end program
