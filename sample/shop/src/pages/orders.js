import dayjs from "dayjs";
import { createElement as h } from "react";

export default function Orders() {
  return h("p", null, `The next roast ships on ${dayjs().add(3, "day").format("dddd, D MMMM")}.`);
}
