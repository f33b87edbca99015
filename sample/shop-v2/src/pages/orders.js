import { addBusinessDays, format } from "date-fns";
import { createElement as h } from "react";

export default function Orders() {
  return h("p", null, `The next roast ships on ${format(addBusinessDays(new Date(), 3), "EEEE, d MMMM")}.`);
}
