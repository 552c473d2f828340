!> A library with no main program.
!> `farport migrate examples/roots.f90 --out roots` exports its public names to TypeScript.
module roots
  use iso_fortran_env, only: real64
  implicit none
  private
  public :: bisect, polynomial

  abstract interface
    real(real64) function real_function(x)
      import :: real64
      real(real64), intent(in) :: x
    end function
  end interface

contains

  !> A root of f between two points at which its signs differ.
  real(real64) function bisect(f, left, right, steps) result(middle)
    procedure(real_function) :: f
    real(real64), value :: left, right
    integer, intent(out) :: steps  !< How many halvings it took.
    do steps = 1, 200
      middle = (left + right)/2
      if (right - left < 1d-12) exit
      if (f(left)*f(middle) <= 0) then
        right = middle
      else
        left = middle
      end if
    end do
  end function

  !> The value of a polynomial whose constant term comes first.
  pure real(real64) function polynomial(coefficients, x) result(y)
    real(real64), intent(in) :: coefficients(:), x
    integer :: i
    y = 0
    do i = size(coefficients), 1, -1
      y = y*x + coefficients(i)
    end do
  end function
end module
