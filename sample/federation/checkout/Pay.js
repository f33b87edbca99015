import Card from "catalog/Card";
import { marked } from "marked";
import { createElement as h } from "react";

export default () => h("form", null, h(Card, { name: "Cerrado" }), marked.parseInline("Pay *now*"));
