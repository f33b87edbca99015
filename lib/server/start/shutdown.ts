type Step = () => void | Promise<unknown>;

/** Undoes a start in reverse order, once. A step that fails does not keep the others from running. */
export class Shutdown {
  private readonly steps: Step[] = [];
  private finished: Promise<void> | null = null;

  add(step: Step): void {
    this.steps.push(step);
  }

  run(): Promise<void> {
    return (this.finished ??= this.runSteps());
  }

  private async runSteps(): Promise<void> {
    for (let step; (step = this.steps.pop());) {
      try {
        await step();
      } catch (error) {
        console.error(error);
      }
    }
  }
}
