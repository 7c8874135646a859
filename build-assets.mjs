// Bundles each static/entries/NAME.ts to build/static/app/NAME.js and NAME.css, and copies
// static/public/ to build/static/. With names as arguments, builds only those entries.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const ENTRIES = "static/entries";
const OUTPUT = "build/static";

const known = (existsSync(ENTRIES) ? readdirSync(ENTRIES) : [])
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"))
  .map((file) => file.slice(0, -".ts".length));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No entry named ${unknown.join(", ")}. The entries are: ${known.join(", ")}.`);
  process.exit(2);
}

// The web server sends NAME.gz, where there is one, to browsers that take it.
function compress({ metafile }) {
  for (const file of Object.keys(metafile.outputs)) {
    writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
  }
}

mkdirSync(OUTPUT, { recursive: true });
if (existsSync("static/public")) cpSync("static/public", OUTPUT, { recursive: true });

// Each entry is built alone, so its output is the same whichever others are built with it.
const builds = await Promise.allSettled(
  (asked.length > 0 ? asked : known).map((name) =>
    build({
      entryPoints: [`${ENTRIES}/${name}.ts`],
      outdir: `${OUTPUT}/app`,
      chunkNames: "chunks/[name]-[hash]",
      metafile: true,
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      target: "es2022",
      loader: { ".svg": "dataurl", ".png": "dataurl", ".woff2": "file" },
      logLevel: "warning",
      // htmx holds an eval that the content security policy never lets run.
      logOverride: { "direct-eval": "silent" },
    }).then(compress),
  ),
);
if (builds.some(({ status }) => status === "rejected")) process.exit(1);
