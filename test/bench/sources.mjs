// Generated Fortran of any size, with the mix of loops, calls and allocations that numerical code has.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

function procedure(id, callee) {
  return `  !> Smooths a field, and keeps its history.
  subroutine smooth_${id}(field, history, steps, weight)
    real(8), intent(inout) :: field(:, :)
    real(8), allocatable, intent(inout) :: history(:)
    integer, intent(in) :: steps
    real(8), intent(in) :: weight
    real(8), allocatable :: work(:, :)
    real(8) :: change_${id}
    integer :: i, j, step

    allocate(work(size(field, 1), size(field, 2)))
    if (.not. allocated(history)) allocate(history(steps))
    do step = 1, steps
      work = field
      do j = 2, size(field, 2) - 1
        do i = 2, size(field, 1) - 1
          field(i, j) = weight*(work(i - 1, j) + work(i + 1, j) + work(i, j - 1) + work(i, j + 1)) + ${id}d-9
        end do
      end do
      change_${id} = maxval(abs(field - work))
      if (step <= size(history)) history(step) = change_${id}
      if (change_${id} < 1d-12) exit
    end do
    ${callee === undefined ? "continue" : `if (steps > 1) call smooth_${callee}(field, history, steps/2, weight)`}
    deallocate(work)
  end subroutine smooth_${id}

`;
}

export const PROCEDURE_LINES = procedure(0).split("\n").length - 1;

/** A module of `count` procedures, numbered from `first`. Each calls an earlier one. */
export function moduleText(name, count, first = 0, used = undefined) {
  const ids = Array.from({ length: count }, (_, index) => index);
  const procedures = ids.map((index) => procedure(first + index, index > 0 ? first + (index >> 1) : used?.procedure));
  const use = used ? `  use ${used.module}, only: smooth_${used.procedure}\n` : "";
  return `module ${name}\n${use}  implicit none\ncontains\n${procedures.join("")}end module ${name}\n`;
}

/** A program that calls each of `count` procedures of one module. */
export function programCalling(count, condition = "") {
  const calls = Array.from({ length: count }, (_, id) => `${condition}call smooth_${id}(field, history, 2, 0.25d0)\n`);
  const declarations = "use big\nreal(8) :: field(8, 8) = 1\nreal(8), allocatable :: history(:)\n";
  return `${moduleText("big", count)}${declarations}${calls.join("")}print *, sum(field)\nend\n`;
}

/** Each module has ten variables and a procedure, and uses all of the module before it. */
export function moduleChain(count) {
  const modules = Array.from({ length: count }, (_, id) => {
    const variables = Array.from({ length: 10 }, (_, each) => `integer :: v${id}_${each} = ${each}\n`);
    const [use, call] = id > 0 ? [`use m${id - 1}\n`, `call add_${id - 1}(k)\n`] : ["", ""];
    const procedure = `subroutine add_${id}(k)\nk = k + v${id}_1 + v0_2\n${call}end subroutine\n`;
    return `module m${id}\n${use}${variables.join("")}contains\n${procedure}end module\n`;
  });
  return `${modules.join("")}use m${count - 1}\nk = 0\ncall add_${count - 1}(k)\nprint *, k\nend\n`;
}

export function writeProject(folder, files) {
  for (let index = 0; index < files; index++) {
    const parent = index >> 1;
    const used = index > 0 ? { module: `part_${parent}`, procedure: 10 * parent } : undefined;
    writeFileSync(join(folder, `part_${index}.f90`), moduleText(`part_${index}`, 10, 10 * index, used));
  }
}
