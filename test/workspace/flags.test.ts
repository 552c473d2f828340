import { describe, expect, it } from "vitest";
import {
  argumentsOf,
  settingsOfFlags,
  uninterpretedArguments,
} from "../../server/src/workspace/configuration/flags.js";
import { mergeSettings } from "../../server/src/workspace/configuration/settings.js";

const read = (line) => settingsOfFlags(line.split(" "), "/project/build");

describe("a compiler's arguments", () => {
  it("give folders, macros, the form and the flags that change meaning", () => {
    const { settings, unknown } = read(
      "-DA -D B=2 -I../include -I /abs -isystem sys -O2 -Wall -g -fPIC -Jmod -J mod -ffixed-form " +
        "-ffixed-line-length-none -x f95-cpp-input -fdefault-real-8 -c ../a.f -o a.f.o",
    );
    expect(unknown).toEqual([]);
    expect(settings).toMatchObject({
      includeDirs: ["/project/include", "/abs", "/project/build/sys"],
      defines: { A: "1", B: "2" },
      form: "fixed",
      lineLength: 0,
      preprocess: true,
      flags: ["-fdefault-real-8"],
    });
  });

  it.each([
    ["-r8", ["-fdefault-real-8", "-fdefault-double-8"]],
    ["-real-size 64 -integer-size 64", ["-fdefault-real-8", "-fdefault-double-8", "-fdefault-integer-8"]],
    ["-convert big_endian -module mod -save", ["-fconvert=big-endian", "-fno-automatic"]],
    ["-assume byterecl,bscc -check bounds -warn all -zero", ["-fbackslash", "-finit-local-zero"]],
    ["-init=snan,arrays -qopenmp -fp-model precise -d-lines", ["-finit-real=snan", "-fopenmp", "-fd-lines-as-code"]],
    ["-finit-real=NAN -finit-logical=TRUE -fweb -Minfo=all", ["-finit-real=nan", "-finit-logical=true"]],
    ["-Mbyteswapio -module-dir mod -mp", ["-fconvert=swap", "-fopenmp"]],
  ])("spell %s as gfortran does", (line, flags) => {
    expect(read(line)).toMatchObject({ settings: { flags }, unknown: [] });
  });

  it.each([
    ["-extend-source", 132],
    ["-extend-source 80 a.f", 80],
    ["-132", 132],
    ["-ffixed-line-length=100", 100],
    ["-ffixed-line-length-0", 0],
  ])("take the line length from %s", (line, lineLength) => {
    expect(read(line).settings.lineLength).toBe(lineLength);
  });

  it("name once each flag that might change results", () => {
    expect(read("-fdefault-real-16 -O3 -onetrip -assume noold_maxminloc -onetrip").unknown).toEqual([
      "-fdefault-real-16",
      "-onetrip",
      "-assume noold_maxminloc",
    ]);
  });

  it("let the later of -D and -U hold, also across layers", () => {
    expect(read("-DA -UA -UB -DB").settings).toMatchObject({ defines: { B: "1" }, flags: ["-UA"] });
    expect(mergeSettings(read("-DA").settings, read("-UA").settings).defines).toEqual({});
  });

  it("put a stronger layer's flags last", () => {
    const merged = mergeSettings(read("-fbackslash -fno-backslash").settings, read("-fbackslash").settings);
    expect(merged.flags).toEqual(["-fno-backslash", "-fbackslash"]);
  });

  it("leave to the compiler what is not a setting", () => {
    const args = argumentsOf(["-O2", "-real-size 64", "-DA=b c", "-Iinc", "-llapack", "-fdefault-real-16"]);
    expect(uninterpretedArguments(args)).toEqual(["-O2", "-llapack", "-fdefault-real-16"]);
  });
});
