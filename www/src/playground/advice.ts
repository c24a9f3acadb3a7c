// The compiler's messages suppose a command line and a disk. The page has neither, so it says what to do here.

const REWORDINGS: [RegExp, string][] = [
  [/Add a folder to search with `-I`\./g, "Put a `define-library` above the program, or add a file in the Files tab."],
  [/To ignore case, use `--fold-case`\./g, "To ignore case, start the program with `#!fold-case`."],
  [/^error: `require` is not defined.*/gm, "$& For SICP's picture language, just remove the line."],
  [
    /^error: load: there is no such file.*/gm,
    "$&\n  Paste that file's text here instead, or add it in the Files tab and load it by its name alone.",
  ],
];

export function forThePage(message: string): string {
  return REWORDINGS.reduce((text, [forTheCommand, here]) => text.replace(forTheCommand, here), message);
}
