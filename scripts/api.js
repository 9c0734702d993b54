// Writes the API reports and the reference from the declarations in dist/, or with --check compares them.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';

import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { Application } from 'typedoc';
import { MarkdownPageEvent } from 'typedoc-plugin-markdown';
import ts from 'typescript';

import { root } from './addon.js';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ name: basename(join(manifest.name, path)), file: join(root, types) }));
// The problems have no comments of their own: `sharpwave list` describes them.
const documented = entries.filter(({ name }) => name !== 'problems');
const files = entries.map(({ file }) => file);
const compilerOptions = { module: 'nodenext', target: 'es2023', types: ['node'], strict: true, skipLibCheck: true };

function writeReports(folder) {
  const configs = entries.map(({ name, file }) =>
    ExtractorConfig.prepare({
      packageJsonFullPath: join(root, 'package.json'),
      configObject: {
        projectFolder: root,
        mainEntryPointFilePath: file,
        newlineKind: 'lf',
        compiler: { overrideTsconfig: { compilerOptions, files } },
        apiReport: {
          enabled: true,
          reportFileName: name,
          reportFolder: folder,
          reportTempFolder: folder,
          // A type that is not exported is still frozen, if an export uses it.
          includeForgottenExports: true,
        },
      },
    }),
  );
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: files });
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  for (const config of configs) {
    if (!Extractor.invoke(config, { localBuild: true, compilerState, messageCallback }).succeeded) process.exit(1);
  }
}

/** The exports that lack a comment. */
function undocumentedIn(folder) {
  return documented.flatMap(({ name }) => {
    const report = readFileSync(join(folder, `${name}.api.md`), 'utf8');
    return report.match(/(?<=^\/\/ @public \(undocumented\)\nexport \w+ )\w+/gm) ?? [];
  });
}

async function writeReference(out) {
  const tables = [
    'parameters',
    'interfaceProperties',
    'classProperties',
    'typeAliasProperties',
    'propertyMembers',
    'typeDeclaration',
  ];
  const application = await Application.bootstrapWithPlugins(
    {
      plugin: ['typedoc-plugin-markdown', 'typedoc-plugin-missing-exports'],
      entryPoints: documented.map(({ file }) => file),
      name: 'Reference',
      readme: join(root, 'api', 'introduction.md'),
      mergeReadme: true,
      router: 'module',
      groupOrder: ['Functions', 'Variables', 'Classes', 'Interfaces', '*'],
      placeInternalsInOwningModule: true,
      excludeExternals: true,
      disableSources: true,
      hidePageHeader: true,
      useCodeBlocks: true,
      expandParameters: true,
      ...Object.fromEntries(tables.map((kind) => [`${kind}Format`, 'table'])),
      tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true },
      logLevel: 'Warn',
      outputs: [{ name: 'markdown', path: out }],
    },
    [],
  );
  application.options.setCompilerOptions(files, ts.convertCompilerOptionsFromJson(compilerOptions, root).options);
  const project = await application.convert();
  for (const module of project.children) {
    const { fileName } = project.getSymbolIdFromReflection(module);
    module.name = documented.find(({ file }) => file === resolve(fileName)).name;
  }
  // Nothing links to these numbered anchors, and one new option would renumber hundreds of them.
  application.renderer.on(MarkdownPageEvent.END, (page) => {
    page.contents = page.contents.replace(/<a id="(property|type-parameter)-[^"]*"><\/a> /g, '');
  });
  await application.generateOutputs(project);
  if (application.logger.hasErrors()) process.exit(1);
}

const scratch = mkdtempSync(join(tmpdir(), 'sharpwave-api-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
mkdirSync(join(scratch, 'api'));
writeReports(join(scratch, 'api'));
const undocumented = undocumentedIn(join(scratch, 'api'));
if (undocumented.length > 0) {
  console.error(`These exports have no doc comment: ${undocumented.join(', ')}. Give each one.`);
  process.exit(1);
}
await writeReference(join(scratch, 'docs', 'reference'));

const written = readdirSync(scratch, { recursive: true }).filter((path) => path.endsWith('.md'));
const textOf = (folder, path) => (existsSync(join(folder, path)) ? readFileSync(join(folder, path), 'utf8') : '');
const stale = written.filter((path) => textOf(scratch, path) !== textOf(root, path));
if (!process.argv.includes('--check')) {
  cpSync(scratch, root, { recursive: true });
} else if (stale.length > 0) {
  console.error(
    `The interface differs from ${stale.join(', ')}. If that is meant, run \`npm run api\` and commit them.`,
  );
  process.exit(1);
}
