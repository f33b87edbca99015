import { type ReactNode, useState } from "react";
import type { BuildInfo } from "@/lib/api/schemas";
import { api, useApi } from "@/lib/client/api";
import { buildNameOf } from "@/lib/client/build-data";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Form } from "../ui/form";
import { Field } from "../ui/inputs";
import { Facts } from "../ui/marks";

/** Where a build is live, and the way to point an environment at it. */
export function Environments({ info: { id, project: slug, label } }: { info: BuildInfo }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const environments =
    useApi("GET /projects/{slug}/environments", { slug }).data?.items.filter(({ build }) => build.label === label) ??
    [];
  const live = environments.filter(({ build }) => build.id === id).map(({ name }) => name);
  return (
    <>
      <Button onClick={() => setIsOpen(true)}>{live.length ? `Live in ${live.join(", ")}` : "Mark as live…"}</Button>
      {isOpen && (
        <Dialog title="Point an environment at this build" onClose={() => setIsOpen(false)}>
          <p className="faint">
            New builds of federated apps are checked against what is live, and live builds are never cleaned away.
            Nothing is deployed.
          </p>
          <Facts
            rows={environments.map(({ name, build }) => [name, build.id === id ? "This build" : buildNameOf(build)])}
          />
          <Form
            submitLabel="Point it here"
            action={({ name }) =>
              api.call("PUT /projects/{slug}/environments/{name}", { slug, name, body: { build: id } })
            }
            onDone={() => setIsOpen(false)}
          >
            <Field label="Environment" name="name" defaultValue={environments[0]?.name ?? "production"} required />
          </Form>
        </Dialog>
      )}
    </>
  );
}
