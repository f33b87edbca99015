// What `chunkscope/client` exports.
export {
  ApiError,
  type Client,
  type ClientOptions,
  createClient,
  type RequestOf,
  type ResponseOf,
} from "../api/derived/client";
export type { OperationKey } from "../api/operations/index";
