/** A result list too long to build whole. The host reads only the page that it sends. */
export class LazyList<T> {
  constructor(
    readonly total: number,
    readonly from: (offset: number) => Iterable<T>,
  ) {}
}
