/** Null unless the text is an http or https address. */
export function parseWebAddress(text: string): URL | null {
  const url = URL.parse(text);
  return url?.protocol === "http:" || url?.protocol === "https:" ? url : null;
}
