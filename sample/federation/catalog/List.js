import dayjs from "dayjs";
import { marked } from "marked";
import { createElement as h } from "react";

export default () => h("p", { dangerouslySetInnerHTML: { __html: marked.parseInline(`**Tarrazú**, roasted ${dayjs().format("D MMM")}`) } });
