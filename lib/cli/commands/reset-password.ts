import { hashPassword } from "better-auth/crypto";
import { newSecret } from "../../server/secrets";
import { resetPassword } from "../../server/services/accounts";
import { print, printNote } from "../io/output";
import { type InstallationOptions, withExistingDatabase } from "./installation";

export async function run(email: string, options: InstallationOptions): Promise<void> {
  const password = newSecret();
  await withExistingDatabase(options, async ({ db }) => resetPassword(db, email, await hashPassword(password)));
  printNote(`${email} is signed out everywhere. Its new password is:`);
  print(password);
}
