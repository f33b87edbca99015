import { type ReactNode, useState } from "react";
import type { BuildInfo } from "@/lib/api/schemas";
import { api } from "@/lib/client/api";
import type { Acceptance } from "@/lib/diff/acceptance";
import type { Breach } from "@/lib/diff/check-policy";
import { Button } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Dialog } from "../ui/dialog";
import { Form, type FormValues } from "../ui/form";
import { Field } from "../ui/inputs";

interface AcceptProps {
  build: BuildInfo;
  target: string | null;
  breaches: Breach[];
}

/** The way to say that a build's failed checks are intended. */
export function AcceptBreaches({ build: { id, pullRequest }, target, breaches }: AcceptProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const accept = async ({ reason, ...ticked }: FormValues): Promise<Acceptance> => {
    const chosen = Object.values(ticked);
    if (!chosen.length) throw new Error("Tick at least one check.");
    return api.call("POST /builds/{id}/acceptances", { id, query: { target }, body: { reason, breaches: chosen } });
  };
  return (
    <div className="row wrapping">
      <Button onClick={() => setIsOpen(true)}>Accept…</Button>
      <span className="faint">If this is intended, accept it and run the job again.</span>
      {isOpen && (
        <Dialog title="Accept as intended" onClose={() => setIsOpen(false)}>
          <p className="faint">
            The job will pass when it is run again.{" "}
            {pullRequest && `So will later commits of request ${pullRequest} that grow no further. `}
            The summary will give your name and reason.
          </p>
          <Form submitLabel="Accept" action={accept} onDone={() => setIsOpen(false)}>
            <Field label="Reason" name="reason" maxLength={500} autoComplete="off" required />
            <div className="stack" style={{ maxHeight: "40vh", overflowY: "auto" }}>
              {breaches.map((breach, index) => (
                <label key={index} className="row" style={{ alignItems: "baseline" }}>
                  <input type="checkbox" name={`breach-${index}`} value={breach.id} defaultChecked />
                  <span className="wrap">{breach.message}</span>
                </label>
              ))}
            </div>
          </Form>
        </Dialog>
      )}
    </div>
  );
}

export function WithdrawAcceptance({ id, acceptance }: { id: string; acceptance: Acceptance }): ReactNode {
  return (
    <ConfirmButton
      label="Withdraw"
      look="quiet"
      question="Withdraw this acceptance?"
      action={() => api.call("DELETE /builds/{id}/acceptances/{acceptanceId}", { id, acceptanceId: acceptance.id })}
    >
      The checks that it covers will fail again on the next run.
    </ConfirmButton>
  );
}
