import type { ReactNode } from "react";
import type { ProjectInfo } from "@/lib/api/schemas";
import { api, useApi } from "@/lib/client/api";
import { formatBytes, plural } from "@/lib/util/wording";
import { ConfirmButton } from "../ui/confirm-button";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Card, Padded } from "../ui/surfaces";

export function Storage({ project: { slug, keepDays, keepCount, permissions } }: { project: ProjectInfo }): ReactNode {
  const use = useApi("GET /projects/{slug}/storage", { slug }).data;
  const remove = async (): Promise<void> => {
    await api.call("DELETE /projects/{slug}", { slug });
    window.location.assign(window.location.origin);
  };
  return (
    <Card
      title="Storage"
      note={
        use &&
        `${plural(use.builds, "build")} of ${formatBytes(use.uploadedBytes)}, stored in ${formatBytes(use.storedBytes)}`
      }
      actions={
        permissions.includes("own") && (
          <ConfirmButton label="Delete project" question={`Delete ${slug}?`} action={remove}>
            All its builds, tokens and share links go with it, for good.
          </ConfirmButton>
        )
      }
    >
      <Padded>
        <p className="faint">
          A build past either limit is deleted, unless it is a release, live, shared, or the baseline of one that stays.
        </p>
        <Form
          isInline
          look="plain"
          submitLabel="Save the limits"
          doneText="Saved."
          action={({ days, count }) =>
            api.call("PATCH /projects/{slug}", {
              slug,
              body: { keepDays: Number(days) || null, keepCount: Number(count) || null },
            })
          }
        >
          <Field
            label="Keep for days"
            name="days"
            type="number"
            min={1}
            placeholder="no limit"
            defaultValue={keepDays ?? ""}
          />
          <Field
            label="Keep the newest"
            name="count"
            type="number"
            min={1}
            placeholder="no limit"
            defaultValue={keepCount ?? ""}
          />
        </Form>
      </Padded>
    </Card>
  );
}
