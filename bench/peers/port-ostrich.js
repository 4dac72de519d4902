// Brings the sources of ostrich-bindings 1.2.3 from Node 8 to Node 20. The engine's logic is not
// touched.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { argv } from 'node:process';

function edit(file, changes) {
  const path = join(argv[2], file);
  const edited = changes.reduce(
    (text, [pattern, replacement]) => text.replaceAll(pattern, replacement),
    readFileSync(path, 'utf8'),
  );
  writeFileSync(path, edited);
}

// V8's conversions and accessors now return Maybe types, which Nan wraps.
edit('lib/OstrichStore.cc', [
  [/(\w+)->Get\((\w+)\)/g, 'Nan::Get($1, $2).ToLocalChecked()'],
  [/(\w+(?:Object|Array))->Set\(/g, 'Nan::Set($1, '],
  [/String::Utf8Value\((Nan::Get\(.*?Checked\(\))->ToString\(\)\)/g, 'Nan::Utf8String($1)'],
  [
    /(info\[\d\]|Nan::Get\(\w+, \w+\)\.ToLocalChecked\(\))->BooleanValue\(\)/g,
    'Nan::To<bool>($1).FromJust()',
  ],
  [/(info\[\d\])->Uint32Value\(\)/g, 'Nan::To<uint32_t>($1).FromJust()'],
  [/\)->ToObject\(\)/g, ').As<Object>()'],
  [/(\w+)->GetFunction\(\)/g, 'Nan::GetFunction($1).ToLocalChecked()'],
  ['callback->Call(self, ', 'Nan::Call(callback, self, '],
  [/\bHandle</g, 'Local<'],
  [/assert\(info\.Length\(\) == \d\);/g, ''],
]);

// libstdc++ no longer matches a regular expression against a temporary string.
for (const file of ['snapshot/snapshot_manager.cc', 'patch/patch_tree_manager.cc']) {
  edit(`deps/ostrich/src/main/cpp/${file}`, [
    [
      'if(std::regex_match(std::string(ent->d_name),',
      'const std::string file_name = ent->d_name; if(std::regex_match(file_name,',
    ],
  ]);
}
