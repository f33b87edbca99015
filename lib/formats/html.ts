import { Parser } from "htmlparser2";

export interface PageLinks {
  /** The URLs of the scripts and style sheets that the page loads at start in a current browser. */
  startup: string[];
  /** The URLs that its import maps give to specifiers. */
  importMap: Map<string, string>;
}

export function linksOfPage(html: string): PageLinks {
  const urls: (string | undefined)[] = [];
  const importMaps: string[] = [];
  let isInImportMap = false;
  let inertDepth = 0;
  const isInert = (tag: string): boolean => tag === "template" || tag === "noscript";
  const parser = new Parser({
    onopentag(tag, attributes) {
      if (isInert(tag)) inertDepth++;
      if (inertDepth) return;
      isInImportMap = tag === "script" && attributes.type === "importmap";
      if (isInImportMap) importMaps.push("");
      if (tag === "script" && !("nomodule" in attributes)) urls.push(attributes.src);
      if (tag === "link" && /(^|\s)(stylesheet|modulepreload|preload)(\s|$)/i.test(attributes.rel ?? ""))
        urls.push(attributes.href);
    },
    ontext(text) {
      if (isInImportMap) importMaps[importMaps.length - 1] += text;
    },
    onclosetag(tag) {
      isInImportMap = false;
      if (isInert(tag)) inertDepth--;
    },
  });
  parser.end(html);
  return {
    startup: urls.filter((url): url is string => Boolean(url)),
    importMap: new Map(importMaps.flatMap(importsIn)),
  };
}

function importsIn(importMap: string): [string, string][] {
  try {
    const { imports } = JSON.parse(importMap) as { imports?: object };
    return Object.entries(imports ?? {}).filter((pair): pair is [string, string] => typeof pair[1] === "string");
  } catch {
    // A browser ignores such a map too.
    return [];
  }
}
