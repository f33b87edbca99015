import { z } from "zod";
import type { Operation } from "../operation";
import { operations } from "../operations/index";
import { problem } from "../schemas";

export type JsonSchema = z.core.JSONSchema.BaseSchema;
type Content = Record<string, { schema: JsonSchema }>;

export interface OpenApiParameter {
  name: string;
  in: "path" | "query";
  required: boolean;
  description?: string;
  schema: JsonSchema;
}

export interface OpenApiOperation {
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  security?: [];
  "x-access": Operation["access"];
  parameters: OpenApiParameter[];
  requestBody?: { required: true; content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string };
  servers: { url: string }[];
  security: { token: [] }[];
  paths: Record<string, Record<string, OpenApiOperation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: object };
}

const BINARY: JsonSchema = { type: "string", format: "binary" };

export function openApiDocument(): OpenApiDocument {
  const schemas: Record<string, JsonSchema> = {};
  // Wrapped in an object, so that a named schema comes out as a reference even at the top.
  const convert = (schema: z.ZodType, io: "input" | "output"): JsonSchema => {
    const json = JSON.stringify(z.toJSONSchema(z.object({ value: schema }), { io }), withoutNoise);
    const { $defs, properties } = JSON.parse(json.replaceAll("#/$defs/", "#/components/schemas/")) as JsonSchema;
    Object.assign(schemas, $defs);
    return properties?.value as JsonSchema;
  };
  const contentOf = (
    schema: z.ZodType | undefined,
    rawTypes: readonly string[],
    io: "input" | "output",
  ): Content | undefined => {
    const entries = [
      ...(schema ? [["application/json", { schema: convert(schema, io) }]] : []),
      ...rawTypes.map((type) => [type, { schema: BINARY }]),
    ];
    return entries.length ? (Object.fromEntries(entries) as Content) : undefined;
  };

  const paths: OpenApiDocument["paths"] = {};
  for (const [key, operation] of Object.entries<Operation>(operations)) {
    const [method, path] = key.split(" ");
    const query = operation.query && convert(operation.query, "input");
    const request = contentOf(operation.body, operation.rawBody ?? [], "input");
    const response = contentOf(operation.response, operation.rawResponse ? [operation.rawResponse] : [], "output");
    (paths[path] ??= {})[method.toLowerCase()] = {
      operationId: key.toLowerCase().replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase()),
      tags: [operation.group],
      summary: operation.summary,
      description: operation.description,
      ...(operation.access === "public" && { security: [] }),
      "x-access": operation.access,
      parameters: [
        ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]): OpenApiParameter => ({
          name,
          in: "path",
          required: true,
          schema: { type: "string" },
        })),
        ...Object.entries((query?.properties ?? {}) as Record<string, JsonSchema>).map(
          ([name, schema]): OpenApiParameter => ({
            name,
            in: "query",
            required: query?.required?.includes(name) ?? false,
            description: schema.description,
            schema,
          }),
        ),
      ],
      requestBody: request && { required: true, content: request },
      responses: {
        [operation.status ?? (response ? 200 : 204)]: { description: "Done", content: response },
        default: {
          description: "Refused or failed",
          content: { "application/problem+json": { schema: convert(problem, "output") } },
        },
      },
    };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Chunkscope", version: "1" },
    servers: [{ url: "/api/v1" }],
    security: [{ token: [] }],
    paths,
    components: { schemas, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}

/** Later releases add fields, so no object is closed; and the bounds of a safe integer tell a reader nothing. */
function withoutNoise(key: string, value: unknown): unknown {
  const isNoise =
    (key === "additionalProperties" && value === false) ||
    Math.abs(Number(typeof value === "number" && value)) === Number.MAX_SAFE_INTEGER;
  return isNoise ? undefined : value;
}
