import "./ui/theme.css";
import { createElement as h, lazy, Suspense, useState } from "react";
import { createRoot } from "react-dom/client";
import { basket, checkout } from "./basket.js";
import { Search } from "./ui/search.js";

const pages = {
  Sales: lazy(() => import("./pages/sales.js")),
  Orders: lazy(() => import("./pages/orders.js")),
  Recipes: lazy(() => import("./pages/recipes.js")),
};

function Shop() {
  const [page, setPage] = useState(null);
  const tabs = Object.keys(pages).map((name) => h("button", { key: name, onClick: () => setPage(name) }, name));
  return h(
    "main",
    null,
    h("h1", null, "Bean Counter ☕"),
    h("nav", null, tabs),
    h(Search, { onPick: (coffee) => basket.push({ coffee, grams: 250 }) }),
    page && h(Suspense, { fallback: "Loading…" }, h(pages[page])),
  );
}

globalThis.checkout = checkout;
if (globalThis.document) createRoot(document.getElementById("root")).render(h(Shop));
