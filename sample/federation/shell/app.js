import dayjs from "dayjs";
import { createElement as h, lazy } from "react";
import { createRoot } from "react-dom/client";

const parts = [lazy(() => import("catalog/List")), lazy(() => import("checkout/Pay")), lazy(() => import("checkout/Coupon"))];

createRoot(document.body).render(h("main", null, h("h1", null, `Coffee for ${dayjs().format("dddd")}`), ...parts.map((part) => h(part))));
