import type { ReactNode } from "react";
import type { ProjectInfo, ProjectSettings } from "@/lib/api/schemas";
import { api } from "@/lib/client/api";
import type { Policy } from "@/lib/diff/policy";
import { messageOf } from "@/lib/util/input-error";
import { ShareList } from "../share/share-list";
import { Copyable } from "../ui/copyable";
import { Form } from "../ui/form";
import { Field, SelectField, TextField } from "../ui/inputs";
import { Card, Columns, Padded } from "../ui/surfaces";
import { CiRecipe } from "./ci-recipe";
import { Storage } from "./storage";
import { ProjectTokens } from "./tokens";

const EXAMPLE_POLICY = `{
  "budgets": [
    { "type": "initial", "max": "150 kB", "maxGrowth": "2%" },
    { "type": "package", "match": "*", "max": "80 kB" }
  ],
  "bannedPackages": ["moment"],
  "failOn": ["duplicate-package"]
}`;

function parsePolicy(text: string = "{}"): Policy {
  try {
    return JSON.parse(text) as Policy;
  } catch (error) {
    throw new Error(`The rules are not valid JSON: ${messageOf(error)}.`, { cause: error });
  }
}

const save = (slug: string, body: ProjectSettings): Promise<unknown> =>
  api.call("PATCH /projects/{slug}", { slug, body });

export function Settings({ project }: { project: ProjectInfo }): ReactNode {
  const { slug } = project;
  return (
    <>
      <Card title="Upload from CI">
        <Padded>
          <CiRecipe project={project} />
        </Padded>
      </Card>
      <ProjectTokens slug={slug} />
      <Columns>
        <Budgets project={project} />
        <General project={project} />
      </Columns>
      <ShareList slug={slug} />
      <Storage project={project} />
    </>
  );
}

function Budgets({ project: { slug, policy } }: { project: ProjectInfo }): ReactNode {
  return (
    <Card title="Budgets" note="A breach fails chunkscope upload">
      <Padded>
        <Form
          submitLabel="Save the rules"
          look="plain"
          doneText="Saved."
          action={async ({ rules }) => save(slug, { policy: parsePolicy(rules) })}
        >
          <TextField
            label="Rules"
            name="rules"
            rows={10}
            placeholder={`No rules yet. For example:\n${EXAMPLE_POLICY}`}
            defaultValue={Object.keys(policy).length ? JSON.stringify(policy, null, 2) : ""}
            hint="The same as chunkscope.config.json. A budget’s type is total, initial, entry, file, package, workspace, runtime or update, and sizes are after gzip unless its metric is bytes or brotli. Give it a target to hold another than the default one."
          />
        </Form>
      </Padded>
    </Card>
  );
}

function General({ project }: { project: ProjectInfo }): ReactNode {
  const { slug } = project;
  return (
    <Card title="General">
      <Padded>
        <Form
          submitLabel="Save"
          look="plain"
          doneText="Saved."
          action={({ name, defaultBranch, badge, publicKey }) =>
            save(slug, { name, defaultBranch, hasBadge: badge === "on", publicKey: publicKey ?? null })
          }
        >
          <Field label="Display name" name="name" defaultValue={project.name} required />
          <Field label="Default branch" name="defaultBranch" defaultValue={project.defaultBranch} required />
          <TextField
            label="Public key for Re.Pack signatures"
            name="publicKey"
            rows={2}
            placeholder="-----BEGIN PUBLIC KEY-----"
            defaultValue={project.publicKey ?? ""}
          />
          <SelectField
            label="Size badge"
            name="badge"
            defaultValue={project.hasBadge ? "on" : "off"}
            options={[
              ["off", "Off"],
              ["on", "On: anyone can see the default branch’s size"],
            ]}
          />
        </Form>
        {project.hasBadge && (
          <Copyable
            label="the badge"
            text={`![Bundle size](${new URL(project.url).origin}/api/v1/projects/${slug}/badge.svg)`}
          />
        )}
      </Padded>
    </Card>
  );
}
