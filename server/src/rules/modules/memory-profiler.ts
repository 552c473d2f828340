import { deferredShape, eachDimension, ELEMENT_TYPES, type ElementType, KINDS_IMPORT, RANKS } from "./element-types.js";

const GENERAL_PROCEDURES = `
!> A new profiler. With a name, it creates that log and writes the header.
function mem_profiler(log_file) result(this)
\tcharacter(len=*), intent(in), optional :: log_file
\ttype(mem_profiler_t) :: this
\tthis%logging = present(log_file)
\tif (.not. this%logging) return
\tinquire (file=log_file, number=this%unit)
\tif (this%unit == -1) then
\t\topen (newunit=this%unit, file=log_file, status='replace', action='write')
\telse
\t\trewind (this%unit)
\tend if
\twrite (this%unit, row_format) 'Mode', 'Array', 'Subroutine', 'Module'
\twrite (this%unit, row_format) '----', '--------', '----------', '------'
\tflush (this%unit)
end function mem_profiler

integer function add_module(this, name) result(err)
\tclass(mem_profiler_t), intent(inout) :: this
\tcharacter(len=*), intent(in) :: name
\tthis%module_name = column(name)
\terr = 0
end function add_module

integer function add_routine(this, name) result(err)
\tclass(mem_profiler_t), intent(inout) :: this
\tcharacter(len=*), intent(in) :: name
\tthis%routine_name = column(name)
\terr = 0
end function add_routine

pure integer function get_n_alloc(this)
\tclass(mem_profiler_t), intent(in) :: this
\tget_n_alloc = this%allocations
end function get_n_alloc

pure integer function get_n_dealloc(this)
\tclass(mem_profiler_t), intent(in) :: this
\tget_n_dealloc = this%deallocations
end function get_n_dealloc

!> Clears the names and the counts. The log goes on.
subroutine reset(this)
\tclass(mem_profiler_t), intent(inout) :: this
\tthis%module_name = ' '
\tthis%routine_name = ' '
\tthis%allocations = 0
\tthis%deallocations = 0
end subroutine reset

pure function column(name)
\tcharacter(len=*), intent(in) :: name
\tcharacter(len=width) :: column
\tcolumn = repeat(' ', max(0, width - len(name)))//name
end function column

subroutine record(this, mode, name)
\tclass(mem_profiler_t), intent(inout) :: this
\tcharacter(len=*), intent(in) :: mode, name
\tif (mode == '+') this%allocations = this%allocations + 1
\tif (mode == '-') this%deallocations = this%deallocations + 1
\tif (.not. this%logging) return
\twrite (this%unit, row_format) mode, name, this%routine_name, this%module_name
\tflush (this%unit)
end subroutine record`;

function arrayProcedures({ declared, suffix }: ElementType, rank: number): string {
  const id = `${suffix}_${rank}`;
  const array = `${declared}, allocatable, intent(inout) :: var(${deferredShape(rank)})`;
  const extents = `integer, intent(in) :: ${rank === 1 ? "d" : `d(${rank})`}`;
  return `
integer function allocate_${id}(var, d) result(err)
\t${array}
\t${extents}
\tallocate(var(${rank === 1 ? "d" : eachDimension(rank, (d) => `d(${d})`)}), stat=err)
end function allocate_${id}

integer function deallocate_${id}(var) result(err)
\t${array}
\tdeallocate(var, stat=err)
end function deallocate_${id}

integer function add_${id}(this, var, d, name) result(err)
\tclass(mem_profiler_t), intent(inout) :: this
\t${array}
\t${extents}
\tcharacter(len=*), intent(in) :: name
\terr = allocate_${id}(var, d)
\tif (err == 0) call record(this, '+', name)
end function add_${id}

integer function del_${id}(this, var, name) result(err)
\tclass(mem_profiler_t), intent(inout) :: this
\t${array}
\tcharacter(len=*), intent(in) :: name
\terr = deallocate_${id}(var)
\tif (err == 0) call record(this, '-', name)
end function del_${id}`;
}

export function memoryProfilerLines(): string[] {
  const perType = (verb: string, lead: string): string[] =>
    ELEMENT_TYPES.map(({ suffix }) => `\t\t${lead} ${RANKS.map((rank) => `${verb}_${suffix}_${rank}`).join(", ")}`);
  const generic = (verb: string): string[] => [
    "",
    `\tinterface ${verb}_array`,
    ...perType(verb, "module procedure"),
    `\tend interface ${verb}_array`,
  ];
  const procedures = [
    GENERAL_PROCEDURES,
    ...ELEMENT_TYPES.flatMap((type) => RANKS.map((rank) => arrayProcedures(type, rank))),
  ];
  return [
    "!> Allocates and releases arrays, and counts and logs that. Each function that gives err gives 0 on success.",
    "module MemoryProfiler",
    `\t${KINDS_IMPORT}`,
    "\timplicit none",
    "\tprivate",
    "\tpublic :: mem_profiler_t, mem_profiler, allocate_array, deallocate_array",
    "",
    "\tinteger, parameter :: width = 25",
    "\tcharacter(len=*), parameter :: row_format = '(a5,a40,a25,a25)'",
    "",
    "\ttype :: mem_profiler_t",
    "\t\tprivate",
    "\t\tcharacter(len=width) :: module_name = ' ', routine_name = ' '",
    "\t\tinteger :: allocations = 0, deallocations = 0",
    "\t\tlogical :: logging = .false.",
    "\t\tinteger :: unit = -1",
    "\tcontains",
    "\t\tprocedure :: add_module, add_routine, get_n_alloc, get_n_dealloc, reset",
    ...["add", "del"].flatMap((verb) => [
      ...perType(verb, "procedure, private ::"),
      ...perType(verb, `generic :: ${verb}_array =>`),
    ]),
    "\tend type mem_profiler_t",
    ...generic("allocate"),
    ...generic("deallocate"),
    "",
    "contains",
    ...procedures.flatMap((text) => text.split("\n")).map((line) => line && `\t${line}`),
    "",
    "end module MemoryProfiler",
  ];
}
