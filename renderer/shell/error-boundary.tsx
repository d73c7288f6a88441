import { Component, type ReactNode } from 'react';
import { Notice } from '../controls/notice.js';

/** Keeps a fault in one part of the page from blanking the rest, and Save with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return (
      <div className="empty">
        <Notice tone="danger">This panel could not be drawn: {this.state.error.message}</Notice>
        <button className="button" onClick={() => this.setState({ error: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
