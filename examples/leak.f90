!> Loses a block each time it refines its grid.
!> `farport run examples/leak.f90 --profile leak.html` shows where.
program leak
  implicit none
  real, pointer :: grid(:), finer(:)
  integer :: level

  allocate(grid(2), source=[0.0, 1.0])
  do level = 1, 10
    allocate(finer(2*size(grid) - 1))
    finer(1::2) = grid
    finer(2::2) = (grid(:size(grid) - 1) + grid(2:))/2
    grid => finer
  end do
  print '(i0, " points, ", es9.3, " apart")', size(grid), grid(2) - grid(1)
end program
