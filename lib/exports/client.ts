// What `chunkscope/client` exports.
export {
  ApiError,
  type Client,
  type ClientOptions,
  createClient,
  type RequestOf,
  type ResponseOf,
} from "../api/client";
export type { OperationKey } from "../api/operation";
