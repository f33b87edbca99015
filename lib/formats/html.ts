import { Parser } from "htmlparser2";

/** The URLs of the scripts and style sheets that a page loads at start in a current browser. */
export function startupUrlsOf(html: string): string[] {
  const urls: (string | undefined)[] = [];
  let inertDepth = 0;
  const isInert = (tag: string): boolean => tag === "template" || tag === "noscript";
  const parser = new Parser({
    onopentag(tag, attributes) {
      if (isInert(tag)) inertDepth++;
      if (inertDepth) return;
      if (tag === "script" && !("nomodule" in attributes)) urls.push(attributes.src);
      if (tag === "link" && /(^|\s)(stylesheet|modulepreload|preload)(\s|$)/i.test(attributes.rel ?? ""))
        urls.push(attributes.href);
    },
    onclosetag(tag) {
      if (isInert(tag)) inertDepth--;
    },
  });
  parser.end(html);
  return urls.filter((url): url is string => Boolean(url));
}
