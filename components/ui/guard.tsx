import { Component, type ReactNode } from 'react';
import { Button } from './button';

interface GuardProps {
  name: string;
  children: ReactNode;
}

/** Keeps a bug in one panel from taking the editor, and the user's work, with it. */
export class Guard extends Component<GuardProps, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <div role="alert" className="relative z-10 space-y-2 bg-panel p-4">
        <p>
          {this.props.name} stopped working: {this.state.error.message} Your project is unharmed.
        </p>
        <Button onClick={() => this.setState({ error: undefined })}>Try again</Button>
      </div>
    );
  }
}
