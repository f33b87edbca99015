// What an operator must change when an outside Postgres will not have us.
import pg from "pg";
import { InputError, messageOf } from "../../util/input-error";

const INSUFFICIENT_PRIVILEGE = "42501";
/** Without USAGE, a role's search path has no schema at all. */
const NO_SCHEMA = "3F000";
const READ_ONLY = "25006";
const UNKNOWN_AUTHORITY = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;
const NEEDS_TLS = /no encryption|SSL (connection )?(is )?required/i;

function cureOf(error: unknown): string {
  const { code = "" } = error as NodeJS.ErrnoException;
  if (code === "ERR_INVALID_URL")
    return " Percent-encode the password in DATABASE_URL, or leave it out and give it as PGPASSWORD.";
  if (UNKNOWN_AUTHORITY.test(code))
    return " Name the certificate of its authority in DATABASE_URL: ?sslmode=verify-full&sslrootcert=/path/ca.pem";
  return NEEDS_TLS.test(messageOf(error)) ? " Add ?sslmode=verify-full to DATABASE_URL." : "";
}

export function connectionFault(url: string, error: unknown): InputError {
  const cause = messageOf(error) || "connection refused";
  return new InputError(
    `Cannot connect to the database at ${URL.parse(url)?.host || "DATABASE_URL"}: ${cause}.${cureOf(error)}`,
  );
}

interface Rights {
  role: string;
  database: string;
  mayCreateSchemas: boolean;
  mayCreateTables: boolean;
}

/** Names the grants that are missing, if that is why creating or changing tables failed. Any other error is returned. */
export async function explainRefusal(connection: pg.Pool | pg.ClientBase, error: unknown): Promise<unknown> {
  const { code } = error as pg.DatabaseError;
  if (code === READ_ONLY) return new InputError("The database is read-only. Point DATABASE_URL at the primary.");
  if (code !== INSUFFICIENT_PRIVILEGE && code !== NO_SCHEMA) return error;

  const { rows } = await connection.query<Rights>(`
    SELECT current_user AS "role", current_database() AS "database",
      has_database_privilege(current_database(), 'CREATE') AS "mayCreateSchemas",
      coalesce(has_schema_privilege(current_schema(), 'CREATE'), false) AS "mayCreateTables"`);
  const [{ role, database, mayCreateSchemas, mayCreateTables }] = rows;
  const grantee = pg.escapeIdentifier(role);
  const grants: string[] = [];
  if (!mayCreateSchemas) grants.push(`GRANT CREATE ON DATABASE ${pg.escapeIdentifier(database)} TO ${grantee};`);
  if (!mayCreateTables) grants.push(`GRANT USAGE, CREATE ON SCHEMA public TO ${grantee};`);
  const cure = grants.length
    ? `As the database's owner, run: ${grants.join(" ")}`
    : `Another role made Chunkscope's tables. Connect as that one, or run: GRANT that_role TO ${grantee};`;
  return new InputError(`The role ${role} cannot set up the database ${database} (${messageOf(error)}). ${cure}`);
}
