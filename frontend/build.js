// Writes the bundle that Home Assistant serves. With --check, fails if that one is stale.
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const bundle = new URL("../custom_components/tapgate/frontend/panel.js", import.meta.url);
const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["src/panel.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2021",
  charset: "utf8",
  loader: { ".css": "text" },
  banner: { js: "// Built from frontend/ by `npm run build`. Do not edit." },
  write: false,
});
const built = outputFiles[0].text;

if (!process.argv.includes("--check")) {
  await writeFile(bundle, built);
} else if (built !== (await readFile(bundle, "utf8"))) {
  console.error("The panel's bundle is stale. Run: npm --prefix frontend run build");
  process.exit(1);
}
