import type { ReactNode } from "react";
import { useAction } from "@/lib/client/api";
import { Button, type ButtonLook } from "./button";
import { ErrorText } from "./notice";

export type FormValues = Record<string, string>;

interface FormProps<Result> {
  submitLabel: string;
  look?: ButtonLook;
  /** Gets the fields that are not empty. */
  action(values: FormValues): Promise<Result>;
  onDone?(result: Result): void;
  /** Said after it has worked, where nothing else would show that. */
  doneText?: string;
  /** Fields and button on one line, and emptied after use. */
  isInline?: boolean;
  children?: ReactNode;
}

export function Form<Result>({
  submitLabel,
  look = "primary",
  action,
  onDone,
  doneText,
  isInline,
  children,
}: FormProps<Result>): ReactNode {
  const { mutateAsync, isPending, isSuccess, error } = useAction(action);
  const submit = async (form: HTMLFormElement): Promise<void> => {
    const values = [...new FormData(form)].filter(([, value]) => value !== "");
    const result = await mutateAsync(Object.fromEntries(values) as FormValues);
    if (isInline) form.reset();
    onDone?.(result);
  };
  return (
    <form
      method="post"
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        // A failure is shown through `error`.
        submit(event.currentTarget).catch(() => {});
      }}
    >
      <div className={isInline ? "row wrapping" : "stack"} style={isInline ? { alignItems: "end" } : undefined}>
        {children}
        <div className="row">
          <Button type="submit" look={look} disabled={isPending}>
            {submitLabel}
          </Button>
          {doneText && (
            <span role="status" className="faint">
              {isSuccess && doneText}
            </span>
          )}
        </div>
      </div>
      <ErrorText error={error} />
    </form>
  );
}
