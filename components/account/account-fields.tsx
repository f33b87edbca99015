import type { ReactNode } from "react";
import { Field } from "../ui/inputs";

export function AccountFields(): ReactNode {
  return (
    <>
      <Field label="Name" name="name" autoComplete="name" required />
      <Field label="Email" name="email" type="email" autoComplete="username" required />
      <Field
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        minLength={8}
        hint="At least 8 characters."
        required
      />
    </>
  );
}
