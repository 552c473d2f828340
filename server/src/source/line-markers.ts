// Follows the line markers that a preprocessor leaves in its output, such as `# 41 "model.fypp"`, back to its input.
import type { Location, Position, TextFile } from "./source.js";
import { afterLineEnd, endOfLine, lastAtOrBefore } from "./text-file.js";

interface Marker {
  /** The first line after the marker, in the text that holds it. */
  from: number;
  /** The number and the file of that line before it was preprocessed. */
  line: number;
  name: string;
}

const MARKER = /^[ \t]*#[ \t]*(?:line[ \t]+)?(\d{1,9})(?:[ \t]+"((?:[^"\\\r\n]|\\.)*)"[ \t\d]*)?[ \t]*$/gm;

const unescaped = (quoted: string | undefined): string | undefined => quoted?.replace(/\\(["\\])/g, "$1");

/** The number and the name that a line gives to the next one, if it is a marker. */
export function markerIn(text: string): { line: number; name?: string } | undefined {
  const [match] = text.matchAll(MARKER);
  return match && { line: Number(match[1]), name: unescaped(match[2]) };
}

/** Gives the file that a marker names. Where that file is not there, it gives only the path that it would have. */
export type MarkedFileFinder = (name: string, holder: TextFile) => TextFile | string;

/** The markers of one text. */
export class LineMarkers {
  private readonly markers: Marker[] = [];
  private readonly starts: number[];
  private readonly files = new Map<string, TextFile | string>();
  private readonly absentFiles = new Map<string, TextFile>();

  constructor(
    private readonly holder: TextFile,
    private readonly findFile: MarkedFileFinder,
  ) {
    const { text, path } = holder;
    for (const { 0: whole, 1: line, 2: quoted, index } of text.includes("#") ? text.matchAll(MARKER) : []) {
      const name = unescaped(quoted) ?? this.markers.at(-1)?.name ?? path;
      const from = holder.positionAt(afterLineEnd(text, index + whole.length)).line;
      this.markers.push({ from, line: Math.max(1, Number(line)), name });
    }
    this.starts = this.markers.map(({ from }) => from);
  }

  get isEmpty(): boolean {
    return this.markers.length === 0;
  }

  /** The place that the markers give for a place in their text. It must not be edited, since its text is not what was read. */
  follow(location: Location): Location {
    const { holder } = this;
    const [start, end] = [holder.positionAt(location.start), holder.positionAt(location.end)];
    const marker = this.markerOf(start.line);
    if (!marker) return location;
    if (!this.files.has(marker.name)) this.files.set(marker.name, this.findFile(marker.name, holder));
    const file = this.files.get(marker.name) as TextFile | string;
    if (typeof file === "string") return { ...location, file: this.absentFile(file, marker.name), inMacro: true };
    const lineStart = file.offsetAt({ line: marker.line + start.line - marker.from, column: 1 });
    const written = file.text.slice(lineStart, endOfLine(file.text, lineStart));
    const readStart = location.start - start.column + 1;
    const isUnchanged = written === holder.text.slice(readStart, endOfLine(holder.text, readStart));
    const first = isUnchanged ? start.column - 1 : written.length - written.trimStart().length;
    const last = isUnchanged && end.line === start.line ? end.column - 1 : written.trimEnd().length;
    return { file, start: lineStart + first, end: lineStart + Math.max(first, last), inMacro: true };
  }

  private markerOf(line: number): Marker | undefined {
    const marker = this.markers.at(lastAtOrBefore(this.starts, line));
    return marker && marker.from <= line ? marker : undefined;
  }

  /** A file that is not there has the text that was made from it, with the line numbers that the markers give. */
  private absentFile(path: string, name: string): TextFile {
    const { holder, markers } = this;
    const positionAt = (offset: number): Position => {
      const { line, column } = holder.positionAt(offset);
      const marker = this.markerOf(line);
      return { line: marker ? marker.line + line - marker.from : line, column };
    };
    const offsetAt = ({ line, column }: Position): number => {
      const covers = (marker: Marker, index: number): boolean =>
        marker.name === name &&
        line >= marker.line &&
        marker.from + line - marker.line < (markers.at(index + 1)?.from ?? Infinity) - 1;
      const marker = markers.find(covers);
      return marker ? holder.offsetAt({ line: marker.from + line - marker.line, column }) : holder.text.length;
    };
    if (!this.absentFiles.has(name)) this.absentFiles.set(name, { ...holder, path, positionAt, offsetAt });
    return this.absentFiles.get(name) as TextFile;
  }
}
