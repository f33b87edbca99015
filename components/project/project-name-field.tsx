import type { ReactNode } from "react";
import { Field } from "../ui/inputs";

export function ProjectNameField(): ReactNode {
  return (
    <Field
      label="Project name"
      name="slug"
      pattern="[a-z0-9][a-z0-9._\-]*"
      maxLength={64}
      placeholder="web-shop"
      hint="Lower-case letters, digits and dashes. It appears in links and commands."
      required
    />
  );
}
