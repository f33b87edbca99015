import { type ReactNode, useState } from "react";
import { formatCount } from "@/lib/util/wording";
import { Button, type ButtonLook } from "./button";

const MORE_AT_ONCE = 200;

/** The start of a list that can be of any length, and the button for more of it, which is false once all is shown. */
export function useShowMore<Item>(
  items: readonly Item[],
  limit: number,
  look: ButtonLook = "quiet",
): [shown: Item[], more: ReactNode] {
  const [extra, setExtra] = useState(0);
  const hidden = items.length - limit - extra;
  const more = hidden > 0 && (
    <Button look={look} onClick={() => setExtra(extra + MORE_AT_ONCE)}>
      Show {hidden > MORE_AT_ONCE && `${MORE_AT_ONCE} of `}
      {formatCount(hidden)} more
    </Button>
  );
  return [items.slice(0, limit + extra), more];
}

interface SomeOfProps<Item> {
  items: readonly Item[];
  limit: number;
  children(item: Item, index: number): ReactNode;
}

/** Paragraphs or rows in a stack, a few at first. */
export function SomeOf<Item>({ items, limit, children }: SomeOfProps<Item>): ReactNode {
  const [shown, more] = useShowMore(items, limit, "plain");
  return (
    <>
      {shown.map(children)}
      {more && <div>{more}</div>}
    </>
  );
}
