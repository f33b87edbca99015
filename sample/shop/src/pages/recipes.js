import { marked } from "marked";
import { createElement as h } from "react";

const recipe = "## Pour-over\n\n1. Grind **15 g**, medium-fine.\n2. Pour 250 g of water at 94 °C over three minutes.";

export default function Recipes() {
  return h("article", { dangerouslySetInnerHTML: { __html: marked.parse(recipe) } });
}
