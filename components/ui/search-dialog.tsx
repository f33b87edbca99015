import { type KeyboardEvent, type ReactNode, useState } from "react";
import { formatCount } from "@/lib/util/wording";
import styles from "./controls.module.css";
import { Dialog } from "./dialog";

interface SearchDialogProps<Item> {
  title: string;
  items: readonly Item[];
  /** What the search looks in. */
  textOf(item: Item): string;
  onPick(item: Item): void;
  onClose(): void;
  children(item: Item): ReactNode;
}

const SHOWN = 100;

/** Picks one of too many things to list. Enter takes the first that matches. */
export function SearchDialog<Item>({
  title,
  items,
  textOf,
  onPick,
  onClose,
  children,
}: SearchDialogProps<Item>): ReactNode {
  const [query, setQuery] = useState("");
  const words = query.toLowerCase().split(/\s+/);
  const found = items.filter((item) => words.every((word) => textOf(item).toLowerCase().includes(word)));
  const pick = (item: Item): void => {
    onClose();
    onPick(item);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || !found.length) return;
    event.preventDefault();
    pick(found[0]);
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <input
        aria-label={`Search ${title.toLowerCase()}`}
        placeholder="Search"
        className={styles.input}
        style={{ flex: "none" }}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        onKeyDown={onKeyDown}
      />
      <ul className={styles.choices}>
        {found.slice(0, SHOWN).map((item, index) => (
          <li key={index}>
            <button type="button" className="row" title={textOf(item)} onClick={() => pick(item)}>
              {children(item)}
            </button>
          </li>
        ))}
      </ul>
      {found.length > SHOWN && <p className="faint">Type to narrow down these {formatCount(found.length)}.</p>}
      {!found.length && <p className="faint">Nothing matches.</p>}
    </Dialog>
  );
}
