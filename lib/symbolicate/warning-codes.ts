export const STACK_WARNING_CODES = ["stack-mismatch", "stack-truncated"] as const;
