import { createElement as h } from "react";

export default ({ name }) => h("aside", { className: "banner" }, name);
