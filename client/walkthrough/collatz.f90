! The Collatz sequence from 27, in an array that doubles.
program collatz
  implicit none
  integer, allocatable :: path(:), larger(:)
  integer :: steps, n

  allocate(path(4))
  steps = 0
  n = 27
  do while (n /= 1)
    n = merge(n/2, 3*n + 1, mod(n, 2) == 0)
    if (steps == size(path)) then
      allocate(larger(2*steps))
      larger(1:steps) = path
      call move_alloc(larger, path)
    end if
    steps = steps + 1
    path(steps) = n
  end do
  print '(i0, a, i0)', steps, ' steps, as high as ', &
    maxval(path(1:steps))
end program collatz
