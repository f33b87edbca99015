import fs from "node:fs";
import { parse } from "@babel/parser";
import { expect, test } from "vitest";
import { eachPunctuation } from "./js-punctuation";

function punctuationOf(code: string) {
  const bytes = Buffer.from(code);
  let found = "";
  eachPunctuation(bytes, 0, bytes.length, (byte) => (found += String.fromCharCode(byte)));
  return found;
}

/** By a real parser. The brace that ends a template's `${` is left out. */
function parsedPunctuationOf(code: string) {
  const tokens = parse(code, { tokens: true, errorRecovery: true }).tokens ?? [];
  const labels: string[] = tokens.map(({ type }) => type.label ?? "comment");
  return labels.filter((label, index) => "{}()[];,".includes(label) && labels[index + 1] !== "template").join("");
}

test.each([
  "if(a)/[/}]/.test(b);x=(a)/2/(c)",
  "a++/2;b=a+/{/.source;c=d.of/2/(e);function f(){return/}/}",
  "x=`{${{a:`}${b}`}.a},`;y='\\'{';/* } */ // {\nz=[1]/2/[3]",
  "function f(){}/;/.exec(é/2/(1))",
  fs.readFileSync("node_modules/lodash/lodash.min.js", "utf8"),
])("the punctuation of script %# is what a parser finds", (code) => {
  expect(punctuationOf(code)).toBe(parsedPunctuationOf(code));
});
