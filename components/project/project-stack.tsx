import Link from "next/link";
import { type ReactNode, useState } from "react";
import type { ResponseOf } from "@/lib/api/derived/client";
import { api } from "@/lib/client/api";
import { buildNameOf } from "@/lib/client/build-data";
import { stackFragment } from "@/lib/client/use-stack-text";
import { viewQuery } from "@/lib/client/view-state";
import { BuildBadges } from "../build/build-badges";
import { ResolvedStack } from "../stack/resolved-stack";
import { StackField } from "../stack/stack-field";
import { buttonClass } from "../ui/button";
import { Form, type FormValues } from "../ui/form";
import { Field } from "../ui/inputs";
import { Badge } from "../ui/marks";
import { Card, Padded } from "../ui/surfaces";

type Result = ResponseOf<"POST /projects/{slug}/symbolicate"> & { text: string };

const FOUND_BY = {
  release: "As named",
  "debug-id": "Found by debug id",
  "file-names": "The newest build with the stack’s file names",
  fit: "The newest build whose code fits the stack",
};

export function ProjectStack({ slug }: { slug: string }): ReactNode {
  const [result, setResult] = useState<Result | null>(null);
  const resolve = async ({ stack, release, label }: FormValues): Promise<void> => {
    setResult(null);
    setResult({
      ...(await api.call("POST /projects/{slug}/symbolicate", { slug, body: { stack, release, label } })),
      text: stack,
    });
  };
  return (
    <>
      <Card>
        <Padded>
          <Form submitLabel="Find the build and resolve" action={resolve}>
            <StackField name="stack" required />
            <div className="row wrapping">
              <Field label="Release" name="release" placeholder="optional" />
              <Field label="Label" name="label" placeholder="optional" />
            </div>
          </Form>
        </Padded>
      </Card>
      {result && <Resolved result={result} />}
    </>
  );
}

function Resolved({ result }: { result: Result }): ReactNode {
  if (!("frames" in result)) return null;
  // The default target stays out of links.
  const target = result.target === result.build.targets[0]?.name ? null : result.target;
  return (
    <Card
      title={buildNameOf(result.build)}
      note={
        <span className="row wrapping">
          <BuildBadges info={result.build} />
          {target && <Badge>{target}</Badge>}
          {FOUND_BY[result.foundBy]}
        </span>
      }
      actions={
        <a
          href={`/builds/${result.build.id}${viewQuery({ view: "stack", target })}${stackFragment(result.text)}`}
          className={buttonClass()}
        >
          Open in the build
        </a>
      }
    >
      <ResolvedStack
        result={result}
        linkTo={({ file, line, column }, label) => (
          <Link
            prefetch={false}
            href={`/builds/${result.build.id}${viewQuery({ view: "map", target, file, pane: "code", at: `${line}:${column}` })}`}
          >
            {label}
          </Link>
        )}
      />
    </Card>
  );
}
