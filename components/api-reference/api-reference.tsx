"use client";

import type { ReactNode } from "react";
import type { JsonSchema, OpenApiDocument, OpenApiOperation, OpenApiParameter } from "@/lib/api/derived/openapi";
import { groupBy } from "@/lib/util/collections";
import { Shell } from "../shell/shell";
import { Copyable } from "../ui/copyable";
import { Badge, Facts, type Tone } from "../ui/marks";
import { Card, Padded, Page } from "../ui/surfaces";
import styles from "./api-reference.module.css";

const METHOD_TONES: Record<string, Tone> = { get: "accent", post: "good", put: "warn", patch: "warn", delete: "bad" };
const ACCESS: Record<string, string> = { public: "Anyone", identified: "Any token or signed-in person" };

export function ApiReference({ document }: { document: OpenApiDocument }): ReactNode {
  const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  return (
    <Shell title="API reference">
      <Page>
        <Card>
          <Padded>
            <p>
              Routes are under <code>/api/v1</code> and take a token from a project’s page. Errors are{" "}
              <code>application/problem+json</code> with a <code>detail</code> that names the cause. The same is in{" "}
              <a href="/api/v1/openapi.json">the OpenAPI document</a>.
            </p>
            <Copyable
              label="the example"
              text={
                'tar -cz -C dist . | curl --data-binary @- -H "Authorization: Bearer $CHUNKSCOPE_TOKEN" \\\n  "$CHUNKSCOPE_URL/api/v1/projects/shop/builds?branch=main&wait=true"'
              }
            />
          </Padded>
        </Card>
        {[...groupBy(routes, ({ operation }) => operation.tags[0])].map(([tag, group]) => (
          <Card key={tag} title={tag}>
            {group.map(({ path, method, operation }) => (
              <details key={operation.operationId} className={styles.entry}>
                <summary>
                  <span className={styles.method}>
                    <Badge tone={METHOD_TONES[method]}>{method.toUpperCase()}</Badge>
                  </span>
                  <code>{path}</code>
                  <span className="faint">{operation.summary}</span>
                </summary>
                <OperationDetails operation={operation} />
              </details>
            ))}
          </Card>
        ))}
        <Card title="Types">
          {Object.entries(document.components.schemas)
            .sort(([a], [b]) => a.localeCompare(b))
            .map(([name, schema]) => (
              <details key={name} className={styles.entry}>
                <summary>
                  <code>{name}</code>
                </summary>
                <Padded>
                  <pre>{typeOf(schema)}</pre>
                </Padded>
              </details>
            ))}
        </Card>
      </Page>
    </Shell>
  );
}

function OperationDetails({ operation }: { operation: OpenApiOperation }): ReactNode {
  const [status, response] = Object.entries(operation.responses)[0];
  const query = operation.parameters.filter((parameter) => parameter.in === "query");
  const bodyOf = (content: Record<string, { schema: JsonSchema }> | undefined): ReactNode =>
    content && (
      <pre>
        {content["application/json"]?.schema.format === "binary" || !content["application/json"]
          ? Object.keys(content).join(" or ")
          : typeOf(content["application/json"].schema)}
      </pre>
    );
  const line = ({ name, required, schema, description }: OpenApiParameter): string =>
    `${name}${required ? "" : "?"}: ${typeOf(schema)}${description ? `  // ${description}` : ""}`;
  return (
    <Padded>
      {operation.description && <p>{operation.description}</p>}
      <Facts
        rows={[
          ["Who may", ACCESS[operation["x-access"]] ?? `Holders of the “${operation["x-access"]}” permission`],
          ["Query", query.length > 0 && <pre key="query">{query.map(line).join("\n")}</pre>],
          ["Body", bodyOf(operation.requestBody?.content)],
          [`Answer ${status}`, bodyOf(response.content) ?? "No content"],
        ]}
      />
    </Padded>
  );
}

/** A schema written as a TypeScript type, which is how its readers think of it. */
function typeOf(schema: JsonSchema, indent: string = ""): string {
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1);
  if (alternatives) return alternatives.map((each) => typeOf(each, indent)).join(" | ");
  if (schema.enum || schema.const !== undefined)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(" | ");
  if (schema.type === "array") return `Array<${typeOf((schema.items ?? {}) as JsonSchema, indent)}>`;
  if (!schema.properties) return [schema.type ?? "unknown"].flat().join(" | ");
  const fields = Object.entries(schema.properties as Record<string, JsonSchema>).map(
    ([name, field]) =>
      `${indent}  ${name}${schema.required?.includes(name) ? "" : "?"}: ${typeOf(field, `${indent}  `)}${field.description ? `  // ${field.description}` : ""}\n`,
  );
  return `{\n${fields.join("")}${indent}}`;
}
