// Projects as the real CMake, Meson, Bear and fypp leave them.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { Project } from "../support/project.js";

function shell(project: Project, command: string) {
  const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd: project.folder, encoding: "utf8" });
  expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

const SOURCES = {
  "src/level.F90": "integer function level()\nlevel = LEVEL_VALUE\nend\n",
  "src/report.f90": "subroutine report()\nprint '(a)', 'library'\nend\n",
  "src/sizes.fypp": "module sizes\ninteger, parameter :: rank = ${RANK + 1}$\nend\n",
  "app/main.f90": "use sizes\nprint '(i0,1x,i0)', level(), rank\ncall report()\nend\n",
  "test/check.f90": `character(9) :: word, line
call get_command_argument(1, word)
open(7, file='input.txt', status='old'); read(7, *) line
print '(i0,2(1x,a))', level(), trim(word), trim(line)
call report()
end\n`,
  "test/report.f90": "subroutine report()\nprint '(a)', 'of the test'\nend\n",
  "test/input.txt": "beside\n",
};

const CMAKE = `cmake_minimum_required(VERSION 3.18)
project(p Fortran)
enable_testing()
add_custom_command(OUTPUT sizes.f90 COMMAND fypp -DRANK=6 \${CMAKE_SOURCE_DIR}/src/sizes.fypp sizes.f90 VERBATIM)
add_library(low src/level.F90 src/report.f90 \${CMAKE_BINARY_DIR}/sizes.f90)
target_compile_definitions(low PRIVATE LEVEL_VALUE=1)
add_library(high SHARED src/level.F90 src/report.f90)
target_compile_definitions(high PRIVATE LEVEL_VALUE=2)
add_executable(app_target app/main.f90)
set_target_properties(app_target PROPERTIES OUTPUT_NAME app)
target_link_libraries(app_target low)
add_executable(check test/check.f90 test/report.f90)
target_link_libraries(check high)
foreach(word first second)
  add_test(NAME \${word} COMMAND check \${word} WORKING_DIRECTORY \${CMAKE_SOURCE_DIR}/test)
endforeach()
`;

const MESON = `project('p', 'fortran')
sizes = custom_target('sizes', input: 'src/sizes.fypp', output: 'sizes.f90', command: ['fypp', '-DRANK=6', '@INPUT@', '@OUTPUT@'])
low = static_library('low', 'src/level.F90', 'src/report.f90', sizes, fortran_args: '-DLEVEL_VALUE=1')
high = shared_library('high', 'src/level.F90', 'src/report.f90', fortran_args: '-DLEVEL_VALUE=2')
executable('app', 'app/main.f90', link_with: low)
check = executable('check', 'test/check.f90', 'test/report.f90', link_with: high)
foreach word : ['first', 'second']
  test(word, check, args: word, workdir: meson.current_source_dir() / 'test')
endforeach
`;

test.each([
  "cmake -B build",
  "cmake . -DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
  "cmake -B build -G Ninja",
  "cmake -B build-release -G Ninja -DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
  "meson setup build",
])("after only `%s`, each target has its own libraries, flags, templates and test runs", (configure) => {
  const project = new Project({ ...SOURCES, "CMakeLists.txt": CMAKE, "meson.build": MESON });
  shell(project, configure);
  expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "1 7\nlibrary\n", stderr: "" });
  expect(project.farport("run", ".", "--target", "app").stdout).toBe("1 7\nlibrary\n");
  project.write({ "input.txt": "here\n" });
  expect(project.farport("run", ".", "--target", "check", "--", "x").stdout).toBe("2 x here\nof the test\n");
  const { status, stdout } = project.farport("verify", ".", "--all");
  expect(stdout).toMatch(
    /^check first +test +agrees +2 lines of output.*status 0\ncheck second +test +agrees .*\n3 of 3 agree/m,
  );
  expect(status).toBe(0);
});

test("a build that Bear has recorded runs with its flags", () => {
  const project = new Project({
    "main.F": "      PRINT *, N\n      CALL WHICH\n      END\n",
    "a.f": "      SUBROUTINE WHICH\n      PRINT *, 'A'\n      END\n",
    "b.f": "      SUBROUTINE WHICH\n      PRINT *, 'B'\n      END\n",
    Makefile:
      "p: main.o b.o\n\tgfortran -o p main.o b.o\nmain.o: main.F\n\tgfortran -DN=5 -c main.F\nb.o: b.f\n\tgfortran -c b.f\n",
  });
  shell(project, "bear -- make");
  expect(project.farport("run", ".")).toEqual({ status: 0, stdout: shell(project, "./p"), stderr: "" });
});

test("verify --all goes on past each kind of failure, and its table names them", () => {
  const project = new Project({
    "a_same.f90": "print *, 1\nend\n",
    "b_differs.f90": "print '(f23.20)', 1.0_16 / 3 + 1d-17\nend\n",
    "c_unbuilt.f90": "use absent\nend\n",
    "d_endless.f90": "do\ncall sleep(1)\nend do\nend\n",
  });
  const { status, stdout } = project.farport("verify", ".", "--all", "--timeout", "3");
  expect(
    stdout
      .split("\n")
      .slice(-6)
      .map((line) => line.split(/ {2,}/)[2] ?? line),
  ).toEqual([...["agrees", "differs", "not built", "unfinished"], ...["1 of 4 agree with gfortran.", ""]]);
  expect(status).toBe(1);
});

describe("fypp", () => {
  test("reads a file of any name that the build passes through it", () => {
    const project = new Project({
      "CMakeLists.txt": `cmake_minimum_required(VERSION 3.18)
project(p Fortran)
foreach(name kinds.F90 main.fpp)
  add_custom_command(OUTPUT \${name}.f90 COMMAND fypp -DN=2 \${CMAKE_SOURCE_DIR}/\${name} \${name}.f90 VERBATIM)
endforeach()
add_executable(p \${CMAKE_BINARY_DIR}/kinds.F90.f90 \${CMAKE_BINARY_DIR}/main.fpp.f90)
`,
      "kinds.F90": "module kinds\n#:for k in [4, 8]\ninteger :: size${k}$ = ${k * N}$\n#:endfor\nend\n",
      "main.fpp": "#:def SAY(x)\nprint '(i0)', ${x}$\n#:enddef\nprogram p\nuse kinds\n@:SAY(size8)\nend\n",
    });
    shell(project, "cmake -B build");
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "16\n", stderr: "" });
    expect(project.check(".").findings).toEqual([]);
    expect(project.farport("verify", ".").status).toBe(0);
  });

  test("takes the project's definitions, and a change to an included file counts", () => {
    const project = new Project({
      "farport.json": '{"includeDirs": ["include"], "defines": {"N": 3, "KIND": "real(8)"}}',
      "include/common.fypp": "#:set SCALE = 10\n",
      "main.fypp":
        '#:include "common.fypp"\nprogram p\n${KIND}$ :: x = ${N * SCALE}$\nprint "(f0.1,i2)", x, kind(x)\nend\n',
    });
    expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "30.0 8\n", stderr: "" });
    project.write({ "include/common.fypp": "#:set SCALE = 100\n" });
    expect(project.farport("run", ".").stdout).toBe("300.0 8\n");
    expect(project.farport("verify", ".").status).toBe(0);
  });

  test("a run-time error, a finding in a loop and a fault of the template are each shown once, at the template's line", () => {
    const project = new Project({
      "main.fypp":
        "program p\nreal :: a(2)\n#:for i in range(3)\nn = ${i}$ + 1 + command_argument_count()\na(n) = 0\n#:endfor\nend\n",
      "twice.fypp":
        "#:for k in [4, 8]\nsubroutine s${k}$()\nreal(${k}$), allocatable :: a(:)\nallocate(a(1))\nallocate(a(1))\nend\n#:endfor\n",
      "bad.fypp": "module bad\n\ninteger :: n = ${UNKNOWN}$\nend\n",
    });
    expect(project.farport("run", "main.fypp").stderr).toMatch(/^main\.fypp:5: run-time error.*\n {2}5 \| a\(n\) = 0/);
    const { findings, places } = project.check("twice.fypp", "bad.fypp");
    expect(places).toEqual(["bad.fypp:3 syntax-error", "twice.fypp:5 double-allocate"]);
    expect(findings[0].message).toContain("UNKNOWN");
  });
});

test("a module that is compiled and linked into nothing is still found", () => {
  const project = new Project({
    "constants.f90": "module constants\ninteger, parameter :: n = 3\nend\n",
    "main.f90": "use constants\nprint '(i0)', n\nend\n",
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(p Fortran)
add_library(constants OBJECT constants.f90)
add_executable(app main.f90)
add_dependencies(app constants)`,
  });
  shell(project, "cmake -B build");
  expect(project.farport("run", ".")).toEqual({ status: 0, stdout: "3\n", stderr: "" });
});
