import { type ReactNode, useState } from "react";
import { Button, type ButtonLook } from "./button";
import { Dialog } from "./dialog";
import { Form } from "./form";

interface ConfirmButtonProps {
  label: string;
  look?: ButtonLook;
  question: string;
  action(): Promise<unknown>;
  /** What will be lost. */
  children: ReactNode;
}

export function ConfirmButton({ label, look, question, action, children }: ConfirmButtonProps): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  const close = (): void => setIsAsking(false);
  return (
    <>
      <Button look={look} onClick={() => setIsAsking(true)}>
        {label}…
      </Button>
      {isAsking && (
        <Dialog title={question} onClose={close}>
          <p className="faint">{children}</p>
          <Form look="danger" submitLabel={label} action={action} onDone={close} />
        </Dialog>
      )}
    </>
  );
}
