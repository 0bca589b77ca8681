import { ArtefactError } from "./errors.js";

interface ResultMethods<T, E> {
  /** Transforms the value, and passes an error on. */
  map<U>(transform: (value: T) => U): Result<U, E>;
  /** Continues with a step that can itself fail. */
  andThen<U, F = never>(next: (value: T) => Result<U, F>): Result<U, E | F>;
  /** Recovers from an error, and passes a value on. */
  orElse<U, F = never>(recover: (error: E) => Result<U, F>): Result<T | U, F>;
  /** Returns the value, or throws the error. */
  unwrap(): T;
}

/** A result that holds a value. */
export interface Ok<T, E> extends ResultMethods<T, E> {
  readonly ok: true;
  readonly value: T;
}

/** A result that holds an error. */
export interface Err<T, E> extends ResultMethods<T, E> {
  readonly ok: false;
  readonly error: E;
}

/** A value or a typed error. Check `ok` to narrow it. */
export type Result<T, E> = Ok<T, E> | Err<T, E>;

class Success<T> implements Ok<T, never> {
  readonly ok = true;
  constructor(readonly value: T) {}
  map<U>(transform: (value: T) => U): Result<U, never> {
    return ok(transform(this.value));
  }
  andThen<U, F>(next: (value: T) => Result<U, F>): Result<U, F> {
    return next(this.value);
  }
  orElse(): Result<T, never> {
    return this;
  }
  unwrap(): T {
    return this.value;
  }
}

class Failure<E> implements Err<never, E> {
  readonly ok = false;
  constructor(readonly error: E) {}
  map(): Result<never, E> {
    return this;
  }
  andThen(): Result<never, E> {
    return this;
  }
  orElse<U, F>(recover: (error: E) => Result<U, F>): Result<U, F> {
    return recover(this.error);
  }
  unwrap(): never {
    throw this.error;
  }
}

/** Wraps a value, for use in `andThen` and `orElse`. */
export function ok<T>(value: T): Result<T, never> {
  return new Success(value);
}

/** Wraps an error, for use in `andThen` and `orElse`. */
export function err<E>(error: E): Result<never, E> {
  return new Failure(error);
}

/**
 * Inside the library a failed step throws; each public function turns that into a Result here.
 * Anything else, such as an exception from the caller's own callback, stays an exception.
 */
export function attempt<T, E extends ArtefactError>(work: () => T): Result<T, E> {
  try {
    return ok(work());
  } catch (error) {
    if (error instanceof ArtefactError) return err(error as E);
    throw error;
  }
}
