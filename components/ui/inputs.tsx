import { ChevronsUpDown, Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useRef, useState } from "react";
import { useKeys } from "@/lib/client/use-keys";
import { Button } from "./button";
import styles from "./controls.module.css";
import { SearchDialog } from "./search-dialog";

export const inputClass = styles.input;

export type Options<Value extends string> = readonly (readonly [value: Value, label: string])[];

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Options<Value>;
  onChange(value: Value): void;
}

export function Segmented<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <div role="radiogroup" aria-label={label} className={styles.segments}>
      {options.map(([option, text]) => (
        <label key={option} className={styles.segment}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </div>
  );
}

const optionElements = (options: Options<string>): ReactNode =>
  options.map(([option, text]) => (
    <option key={option} value={option}>
      {text}
    </option>
  ));

/** Nobody scrolls through more than this, as a site's thousands of pages, and the browser is slow to list them. */
const MOST_LISTED = 200;

export function Select<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  if (options.length > MOST_LISTED) return <SearchedSelect {...{ label, value, options, onChange }} />;
  return (
    <select
      aria-label={label}
      className={styles.input}
      value={value}
      onChange={(event) => onChange(event.target.value as Value)}
    >
      {optionElements(options)}
    </select>
  );
}

function SearchedSelect<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [, chosen] = options.find(([option]) => option === value) ?? options[0];
  return (
    <>
      <Button
        aria-label={`${label}: ${chosen}`}
        aria-haspopup="dialog"
        className={styles.longSelect}
        onClick={() => setIsOpen(true)}
      >
        <span className="truncate">{chosen}</span>
        <ChevronsUpDown aria-hidden />
      </Button>
      {isOpen && (
        <SearchDialog
          title={label}
          items={options}
          textOf={([, text]) => text}
          onPick={([option]) => onChange(option)}
          onClose={() => setIsOpen(false)}
        >
          {([, text]) => <span className="truncate">{text}</span>}
        </SearchDialog>
      )}
    </>
  );
}

interface Labelled {
  label: string;
  hint?: ReactNode;
}

function FieldFrame({
  label,
  hint,
  children,
}: Labelled & {
  children(props: { id: string; className: string; "aria-describedby"?: string }): ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className={styles.field}>
      <label htmlFor={id}>{label}</label>
      {children({ id, className: styles.input, "aria-describedby": hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="faint">
          {hint}
        </p>
      )}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <FieldFrame label={label} hint={hint}>
      {(props) => <input {...props} {...input} />}
    </FieldFrame>
  );
}

export function TextField({ label, hint, ...input }: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <FieldFrame label={label} hint={hint}>
      {(props) => <textarea spellCheck={false} {...props} {...input} />}
    </FieldFrame>
  );
}

export function SelectField({
  label,
  hint,
  options,
  ...input
}: Labelled & { options: Options<string> } & ComponentProps<"select">): ReactNode {
  return (
    <FieldFrame label={label} hint={hint}>
      {(props) => (
        <select {...props} {...input}>
          {optionElements(options)}
        </select>
      )}
    </FieldFrame>
  );
}

interface SearchBoxProps {
  label: string;
  value: string;
  onChange(value: string): void;
  /** Enter steps forward through the hits, and Shift+Enter back. */
  onStep?(direction: 1 | -1): void;
}

/** The page's search. `/` leads to it, and Escape clears and leaves it. */
export function SearchBox({ label, value, onChange, onStep }: SearchBoxProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  useKeys({ "/": () => input.current?.select() });
  return (
    <div className={styles.search}>
      <Search aria-hidden />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        className={styles.input}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={(event) => {
          if (event.key === "Enter") onStep?.(event.shiftKey ? -1 : 1);
          if (event.key !== "Escape") return;
          onChange("");
          event.currentTarget.blur();
        }}
      />
      {!value && <kbd aria-hidden>/</kbd>}
    </div>
  );
}
