import _ from "lodash";
import { createElement as h, useMemo, useState } from "react";
import { coffees } from "../catalog.js";

export function Search({ onPick }) {
  const [text, setText] = useState("");
  const onType = useMemo(() => _.debounce(setText, 150), []);
  const found = coffees.filter((coffee) => _.deburr(coffee.name).toLowerCase().includes(text.toLowerCase()));
  return h(
    "section",
    null,
    h("input", { placeholder: "Find a coffee", onChange: (event) => onType(event.target.value) }),
    found.map((coffee) => h("button", { key: coffee.name, onClick: () => onPick(coffee) }, coffee.name)),
  );
}
