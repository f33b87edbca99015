import { type ReactNode, useState } from "react";
import { api } from "@/lib/client/api";
import { Button } from "../ui/button";
import { Copyable } from "../ui/copyable";
import { Dialog } from "../ui/dialog";
import { Form, type FormValues } from "../ui/form";
import { SelectField } from "../ui/inputs";

const DAY_MS = 24 * 3600_000;

export function ShareButton({ id, base }: { id: string; base?: string }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [link, setLink] = useState<string | null>(null);
  const create = ({ days, sources }: FormValues): Promise<{ url: string }> =>
    api.call("POST /builds/{id}/shares", {
      id,
      body: {
        base,
        withSources: sources === "yes",
        expiresAt: days && new Date(Date.now() + Number(days) * DAY_MS).toISOString(),
      },
    });
  return (
    <>
      <Button onClick={() => (setLink(null), setIsOpen(true))}>Share…</Button>
      {isOpen && (
        <Dialog title={base ? "Share this comparison" : "Share this build"} onClose={() => setIsOpen(false)}>
          <p className="faint">
            Anyone who has the link can open it, with no account. Revoke it in the project’s settings.
          </p>
          {link ? (
            <Copyable text={link} label="the link" />
          ) : (
            <Form submitLabel="Create link" action={create} onDone={({ url }) => setLink(url)}>
              <SelectField
                label="Shows"
                name="sources"
                options={[
                  ["no", "Sizes and file names"],
                  ["yes", "Source code too"],
                ]}
              />
              <SelectField
                label="Expires"
                name="days"
                defaultValue="7"
                options={[
                  ["1", "In a day"],
                  ["7", "In a week"],
                  ["30", "In 30 days"],
                  ["", "Never"],
                ]}
              />
            </Form>
          )}
        </Dialog>
      )}
    </>
  );
}
