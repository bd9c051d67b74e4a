import { Bug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '@/lib/studio/notifications';
import { Button } from './Button';
import { EmptyState } from './EmptyState';

interface Props {
  /** What failed, such as "The model". */
  name: string;
  /** The panel is tried again when this changes. */
  resetKey?: unknown;
  children: ReactNode;
}

/** Keeps a fault in one panel from taking the page, and the user's work, with it. */
export class ErrorBoundary extends Component<Props, { message?: string }> {
  state: { message?: string } = {};

  static getDerivedStateFromError = (error: unknown) => ({ message: messageOf(error) });

  retry = () => this.setState({ message: undefined });

  componentDidUpdate(previous: Props) {
    if (this.state.message !== undefined && previous.resetKey !== this.props.resetKey) this.retry();
  }

  render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      <EmptyState
        icon={Bug}
        title={`${this.props.name} could not be shown`}
        actions={<Button onClick={this.retry}>Try again</Button>}
      >
        This is a fault in the studio, and your project is unharmed. {this.state.message}
      </EmptyState>
    );
  }
}
