import { ArtefactError } from "./errors.js";

interface ResultMethods<T, E> {
  /** Transforms the value, and passes an error on. */
  map<U>(transform: (value: T) => U): Result<U, E>;
  /** Transforms the error, and passes a value on. */
  mapErr<F>(transform: (error: E) => F): Result<T, F>;
  /** Continues with a step that can itself fail. */
  andThen<U, F = never>(next: (value: T) => Result<U, F>): Result<U, E | F>;
  /** Recovers from an error, and passes a value on. */
  orElse<U, F = never>(recover: (error: E) => Result<U, F>): Result<T | U, F>;
  /** Calls the first function with the value, or the second with the error, and returns what it returns. */
  match<U, V = U>(onValue: (value: T) => U, onError: (error: E) => V): U | V;
  /** Returns the value, or `fallback` if there is an error. */
  unwrapOr<U = T>(fallback: U): T | U;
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
  mapErr(): Result<T, never> {
    return this;
  }
  andThen<U, F>(next: (value: T) => Result<U, F>): Result<U, F> {
    return next(this.value);
  }
  orElse(): Result<T, never> {
    return this;
  }
  match<U>(onValue: (value: T) => U): U {
    return onValue(this.value);
  }
  unwrapOr(): T {
    return this.value;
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
  mapErr<F>(transform: (error: E) => F): Result<never, F> {
    return err(transform(this.error));
  }
  andThen(): Result<never, E> {
    return this;
  }
  orElse<U, F>(recover: (error: E) => Result<U, F>): Result<U, F> {
    return recover(this.error);
  }
  match<U, V>(_onValue: (value: never) => U, onError: (error: E) => V): V {
    return onError(this.error);
  }
  unwrapOr<U>(fallback: U): U {
    return fallback;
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
