import { getRuntime } from "@/lib/server/runtime";

const handle = (request: Request): Promise<Response> => getRuntime().auth.handle(request);

export { handle as GET, handle as POST };
