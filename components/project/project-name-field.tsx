import type { ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { Field, SelectField } from "../ui/inputs";

export function ProjectNameField(): ReactNode {
  const teams = useApi("GET /teams", {}).data?.items.filter(({ permissions }) => permissions.includes("manage")) ?? [];
  return (
    <>
      <Field
        label="Project name"
        name="slug"
        pattern="[a-z0-9][a-z0-9._\-]*"
        maxLength={64}
        placeholder="web-shop"
        hint="Lower-case letters, digits and dashes. It appears in links and commands."
        required
      />
      {teams.length > 1 && (
        <SelectField label="Team" name="team" options={teams.map(({ slug, name }) => [slug, name] as const)} />
      )}
    </>
  );
}
