import { defineConfig } from "vitest/config";

const suites = ["gfortran", "browser", "editor", "install"];
// Generous limits: they only catch a hang. Speed is measured by `npm run bench`.
const limits = { testTimeout: 180_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: "test/support/private-cache.mjs",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["**/node_modules/**", ...suites.map((suite) => `test/${suite}/**`)],
          ...limits,
        },
      },
      ...suites.map((name) => ({
        test: { name, include: [`test/${name}/**/*.test.ts`], exclude: ["**/node_modules/**"], ...limits },
      })),
    ],
  },
});
