import { findInvitation } from "@/lib/server/services/invitations";
import { getRuntime } from "@/lib/server/services/runtime";

/** Back from single sign-on. A new account has used its invitation, and an old one has yet to accept it. */
export async function GET(request: Request): Promise<Response> {
  const { search, searchParams } = new URL(request.url);
  const isOpen = await findInvitation(getRuntime().db, searchParams.get("token") ?? "");
  return new Response(null, { status: 303, headers: { location: isOpen ? `/join${search}` : "/" } });
}
