import type { Slice, SliceRequest, SliceSelector, Variable } from "../../../../server/src/runner/session-protocol.js";

export type SliceReader = (request: SliceRequest) => Promise<Slice>;
export type Range = Exclude<SliceSelector, number>;

/** A block of a plane's elements. */
export interface Patch extends Slice {
  /** Where an element is in the slice, by its row and column in the patch. */
  position(row: number, column: number): number;
}

/** The one or two dimensions of an array that are on show, with a subscript for each of the others. */
export class Plane {
  readonly subscripts: number[];
  rowDimension = 0;
  columnDimension: number | undefined;

  constructor(
    readonly variable: Variable,
    readonly bounds: [number, number][],
    private readonly reader: SliceReader,
  ) {
    this.subscripts = bounds.map(([lower]) => lower);
    this.columnDimension = bounds.length > 1 ? 1 : undefined;
  }

  get rows(): [number, number] {
    return this.bounds[this.rowDimension];
  }

  get columns(): [number, number] {
    return this.columnDimension === undefined ? [1, 1] : this.bounds[this.columnDimension];
  }

  /** Shows a dimension on one axis. If the other axis had it, the two change places. */
  show(axis: "rowDimension" | "columnDimension", dimension: number): void {
    const other = axis === "rowDimension" ? "columnDimension" : "rowDimension";
    if (this[other] === dimension) this[other] = this[axis] ?? 0;
    this[axis] = dimension;
  }

  /** Without `columns`, reads one line along the rows. */
  async read(as: SliceRequest["as"], rows: Range, columns?: Range): Promise<Patch> {
    const selectors = this.select<SliceSelector>(rows, columns);
    const rowsFirst = this.columnDimension === undefined || this.rowDimension < this.columnDimension;
    const [height, width] = [lengthOf(rows), columns ? lengthOf(columns) : 1];
    const slice = await this.reader({ name: this.variable.name, selectors, as });
    return { ...slice, position: (row, column) => (rowsFirst ? row + column * height : column + row * width) };
  }

  /** An element or a section as Fortran spells it. */
  designator(row: number | ":", column?: number | ":"): string {
    return `${this.variable.name}(${this.select(row, column).join(", ")})`;
  }

  private select<T>(row: T, column: T | undefined): (T | number)[] {
    return this.subscripts.map((subscript, dimension) => {
      if (dimension === this.rowDimension) return row;
      return dimension === this.columnDimension && column !== undefined ? column : subscript;
    });
  }
}

export function lengthOf({ first, last, step = 1 }: Range): number {
  return Math.floor((last - first) / step) + 1;
}

/** A whole dimension, with a step that keeps it to at most so many elements. */
export function sampled([first, last]: [number, number], most: number): Required<Range> {
  return { first, last, step: Math.ceil((last - first + 1) / most) };
}

/** Six significant digits, without trailing zeros. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}
