/** farport/runtime: Fortran's arrays, memory, intrinsics and input and output, for Node and the browser. */
export { AllocationError, FortranError, MissingProcedureError } from "./errors.js";

export {
  allocate,
  allocated,
  allocateFrom,
  allocateLike,
  type AllocationStatus,
  attempt,
  copyAllocatable,
  deallocate,
  discard,
  ensureShape,
  moveAlloc,
  reassign,
} from "./arrays/allocation.js";
export { CharacterArray } from "./arrays/character-array.js";
export { Complex32Array, Complex64Array } from "./arrays/complex-arrays.js";
export { allocatable, type Deferred, FortranArray, pointer, type Shape } from "./arrays/fortran-array.js";
export {
  Integer128Array,
  Integer16Array,
  Integer32Array,
  Integer64Array,
  Integer8Array,
} from "./arrays/integer-arrays.js";
export { allowFlatSubscripts, type Bound } from "./arrays/layout.js";
export { LogicalArray } from "./arrays/logical-array.js";
export { ObjectArray } from "./arrays/object-array.js";
export { associated, nullify, pointing, pointTo, remap, targetOf } from "./arrays/pointers.js";
export { Real32Array, Real64Array } from "./arrays/real-arrays.js";
export { append, reallocate, type ReallocateOptions } from "./arrays/reallocate.js";
export type { DummyBound, Selector } from "./arrays/sections.js";

export {
  type Components,
  type DerivedClass,
  DerivedType,
  type StorageField,
  temporary,
  typeOf,
} from "./objects/derived-type.js";

export * from "./values/complex.js";
export * from "./values/element-type.js";
export * from "./values/numbers.js";
export { accessorRef, defined, fieldRef, given, ref, type Ref } from "./values/ref.js";
export * from "./values/strings.js";

export { fromUtf8 } from "./host/bytes.js";
export { host, setHost } from "./host/current.js";
export { type FileFacts, type Host, HostError, type HostFile, type OpenMode, type OutputStream } from "./host/host.js";
export { MemoryHost, type MemoryHostOptions } from "./host/memory-host.js";

export { arrayOver, complexParts, partsOf } from "./arrays/projections.js";
export { bytesOf, reinterpreted, SharedBytes, transfer, transferArray, transferValue } from "./arrays/shared-bytes.js";
export { ADDRESS, addressFor, heldAt } from "./objects/addresses.js";
export { addressOf, CFunptr, CPtr } from "./objects/c-binding.js";
export { free, loc, malloc, Pointee } from "./objects/cray-pointers.js";
export { copyOverlaid, overlay } from "./objects/unions.js";
export {
  Boxed,
  boxedArray,
  boxedText,
  moveAllocBoxed,
  extendsTypeOf,
  holds,
  parentPart,
  parentParts,
  type Polymorphic,
  sameTypeAs,
  unboxedArray,
} from "./objects/polymorphism.js";
export * from "./objects/rank-zero.js";
export * from "./objects/scalars.js";
export * from "./arrays/inquiries.js";
export * from "./profiler/index.js";
export * from "./io/index.js";
export * from "./intrinsics/index.js";
export * from "./containers/index.js";
export { Kernel, type KernelDefinition } from "./kernels/kernel.js";
export { resident, useKernelMemory } from "./kernels/residence.js";
export { kernelText } from "./kernels/texts.js";
export { changeInKernel } from "./kernels/placement.js";
export { ReportedBlock } from "./kernels/reported-block.js";
export { dropArray, residentBytes, shareKernelMemory } from "./kernels/residence.js";
export { CompiledLoop } from "./optimised/compiled-loop.js";
export { engine as loopEngine } from "./optimised/engine.js";
