import fc from "fast-check";
import { expect, test } from "vitest";
import { findLinks } from "./comments";
import { GeneratedText } from "./generated-text";

const textOf = (text: string, language: "js" | "css" = "js") => new GeneratedText(Buffer.from(text), language);

test("columns and offsets agree with JavaScript's own strings", () => {
  const pieces = fc.array(fc.constantFrom("a", "é", "한", "😀", "\n", "\r\n", "\r", "\u2028", "\t"), {
    maxLength: 40,
    size: "max",
  });
  fc.assert(
    fc.property(pieces, (parts) => {
      const whole = parts.join("");
      const text = textOf(whole);
      const lines = whole.split(/\r\n|[\n\r\u2028]/);
      expect(text.lineStarts.map((start, line) => text.slice(start, text.lineEnds[line]))).toEqual(lines);
      lines.forEach((content, line) => {
        let before = "";
        for (const character of [...content, ""]) {
          const offset = text.lineStarts[line] + Buffer.byteLength(before);
          expect(text.offsetAt(line, before.length)).toBe(offset);
          expect(text.placeAt(offset)).toEqual({ line, column: before.length });
          before += character;
        }
      });
    }),
  );
});

test("U+2028 ends no line in CSS", () => {
  expect(textOf("a\u2028b", "css").lineCount).toBe(1);
});

test.each([
  ["a();\n//# sourceMappingURL=a.map\r\n\r\n", "a.map"],
  ["a();//@ sourceMappingURL=a.map", "a.map"],
  ["a{}/*# sourceMappingURL=a.css.map */", "a.css.map"],
  ["//# sourceMappingURL=old.map\n//# sourceMappingURL=new.map", "new.map"],
  ["//# sourceMappingURL=my app.js.map", "my app.js.map"],
  ["//# sourceMappingURL=a.map\nappended();", "a.map"],
  ['tag = "//# sourceMappingURL=a.map";', null],
  ["tag = `x //# sourceMappingURL=a.map\n`;", null],
])("the map comment of %j", (code, url) => {
  expect(findLinks(textOf(code)).mapUrl).toBe(url);
});
