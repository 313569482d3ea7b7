// Compile the exported schemas as a JavaScript user would, and check the exported vectors by them.
const fs = require("node:fs");
const Ajv = require("ajv/dist/2020");

const read = (path) => JSON.parse(fs.readFileSync(`${process.argv[2]}/${path}`, "utf8"));
const list = (folder) =>
  fs.readdirSync(`${process.argv[2]}/${folder}`, { recursive: true }).filter((name) => name.endsWith(".json"));

// Strict mode throws where the defaults only print a warning.
const ajv = new Ajv({ strict: true });
for (const name of list("schemas")) ajv.addSchema(read(`schemas/${name}`), name).getSchema(name);
for (const name of list("vectors")) {
  const vector = read(`vectors/${name}`);
  if (!ajv.validate("vector.schema.json", vector) || !ajv.validate("instance.schema.json", vector.instance))
    throw new Error(`${name}: ${ajv.errorsText()}`);
}
console.log(`Ajv compiles ${list("schemas").length} schemas, and accepts ${list("vectors").length} vectors.`);
