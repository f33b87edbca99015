import type { ComponentProps, ReactNode } from "react";
import { TextField } from "../ui/inputs";

export function StackField(props: ComponentProps<"textarea">): ReactNode {
  return (
    <TextField
      label="Stack trace"
      rows={7}
      placeholder={
        "TypeError: Cannot read properties of undefined\n    at o (https://example.com/assets/index-B4fV9oq8.js:9:52149)"
      }
      hint="From Chrome, Node, Firefox, Safari or Hermes, as you have it: a log, a console’s copy, JSON, Sentry or Crashlytics."
      {...props}
    />
  );
}
