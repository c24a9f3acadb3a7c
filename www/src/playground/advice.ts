// The compiler's hints name the command's flags. The page has none, so it says what to do here instead.

const REWORDINGS = [
  ["Add a folder to search with `-I`.", "Put a `define-library` above the program, or add a file in the Files tab."],
  ["To ignore case, use `--fold-case`.", "To ignore case, start the program with `#!fold-case`."],
];

export function forThePage(message: string): string {
  return REWORDINGS.reduce((text, [forTheCommand, here]) => text.replaceAll(forTheCommand, here), message);
}
