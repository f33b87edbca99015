import * as z from "zod";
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
const PATH_PARAMETER = /\{(\w+)\}/g;
const WORD_BREAK = /\W+(\w?)/g;

type Direction = "input" | "output";

/** Converts schemas, and collects the named ones that they refer to. */
class Converter {
  readonly named: Record<string, JsonSchema> = {};

  convert(schema: z.ZodType, io: Direction): JsonSchema {
    // Wrapped in an object, so that a named schema comes out as a reference even at the top.
    const json = JSON.stringify(z.toJSONSchema(z.object({ value: schema }), { io }), withoutNoise);
    const { $defs, properties } = JSON.parse(json.replaceAll("#/$defs/", "#/components/schemas/")) as JsonSchema;
    Object.assign(this.named, $defs);
    return properties?.value as JsonSchema;
  }

  contentOf(schema: z.ZodType | undefined, rawTypes: readonly string[], io: Direction): Content | undefined {
    if (!schema && !rawTypes.length) return undefined;
    const content: Content = schema ? { "application/json": { schema: this.convert(schema, io) } } : {};
    for (const type of rawTypes) content[type] = { schema: BINARY };
    return content;
  }
}

function parametersOf(path: string, query: JsonSchema | undefined): OpenApiParameter[] {
  const parameters: OpenApiParameter[] = [];
  for (const [, name] of path.matchAll(PATH_PARAMETER))
    parameters.push({ name, in: "path", required: true, schema: { type: "string" } });
  for (const [name, schema] of Object.entries((query?.properties ?? {}) as Record<string, JsonSchema>)) {
    const required = query?.required?.includes(name) ?? false;
    parameters.push({ name, in: "query", required, description: schema.description, schema });
  }
  return parameters;
}

function describeOperation(key: string, operation: Operation, converter: Converter): OpenApiOperation {
  const query = operation.query && converter.convert(operation.query, "input");
  const request = converter.contentOf(operation.body, operation.rawBody ?? [], "input");
  const response = converter.contentOf(
    operation.response,
    operation.rawResponse ? [operation.rawResponse] : [],
    "output",
  );
  return {
    operationId: key.toLowerCase().replace(WORD_BREAK, (_, letter: string) => letter.toUpperCase()),
    tags: [operation.group],
    summary: operation.summary,
    description: operation.description,
    ...(operation.access === "public" && { security: [] }),
    "x-access": operation.access,
    parameters: parametersOf(key, query),
    requestBody: request && { required: true, content: request },
    responses: {
      [operation.status ?? (response ? 200 : 204)]: { description: "Done", content: response },
      default: {
        description: "Refused or failed",
        content: { "application/problem+json": { schema: converter.convert(problem, "output") } },
      },
    },
  };
}

export function openApiDocument(): OpenApiDocument {
  const converter = new Converter();
  const paths: OpenApiDocument["paths"] = {};
  for (const [key, operation] of Object.entries<Operation>(operations)) {
    const [method, path] = key.split(" ");
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = describeOperation(key, operation, converter);
  }
  return {
    openapi: "3.1.0",
    info: { title: "Chunkscope", version: "1" },
    servers: [{ url: "/api/v1" }],
    security: [{ token: [] }],
    paths,
    components: { schemas: converter.named, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}

/** Later releases add fields, so no object is closed; and the bounds of a safe integer tell a reader nothing. */
function withoutNoise(key: string, value: unknown): unknown {
  const isNoise =
    (key === "additionalProperties" && value === false) ||
    (typeof value === "number" && Math.abs(value) === Number.MAX_SAFE_INTEGER);
  return isNoise ? undefined : value;
}
