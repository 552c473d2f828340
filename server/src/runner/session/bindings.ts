// The names that cells share.
import type { ElementType } from "../../../../runtime/src/values/element-type.js";
import type { Ref } from "../../../../runtime/src/values/ref.js";

export interface Binding {
  name: string;
  /** The module, in lower case, from which a Fortran cell can `use` it. Without one, it is declared from its value. */
  module?: string;
  /** The module, in lower case, whose instance it belongs to: that which declares it, or its derived type. */
  home?: string;
  /** Absent for what only Fortran can name, such as a generic. */
  holder?: Ref<unknown>;
  /** A variable or a constant, and not a procedure or a type. */
  isData: boolean;
  /** Assignment can give the name another value. */
  isAssignable: boolean;
  /** It was never declared, and has its type from its first letter. */
  isImplicit?: boolean;
  /** The Fortran type of a scalar, where its value does not tell. */
  type?: ElementType<unknown>;
  /** The bytes of one value of its derived type, without what its allocatable components hold. */
  objectBytes?: number;
  /** The Fortran name of its derived type. */
  typeName?: string;
  language: "fortran" | "typescript";
}

export class Bindings {
  private readonly byName = new Map<string, Binding>();

  all(): Binding[] {
    return [...this.byName.values()];
  }

  /** A Fortran name hides its other spellings in Fortran. */
  add(binding: Binding): void {
    const keyOf = ({ name, language }: Binding): string =>
      `${language} ${language === "fortran" ? name.toLowerCase() : name}`;
    this.remove((other) => other.name === binding.name || keyOf(other) === keyOf(binding));
    this.byName.set(binding.name, binding);
  }

  remove(test: (binding: Binding) => boolean): void {
    for (const binding of this.byName.values()) if (test(binding)) this.byName.delete(binding.name);
  }

  named(name: string): Binding | undefined {
    return this.byName.get(name);
  }

  /** In the order in which Fortran, which ignores case, looks for a name: its own first, and then the latest. */
  forFortran(): Binding[] {
    const rank = ({ language }: Binding): number => Number(language !== "fortran");
    return this.all()
      .reverse()
      .sort((a, b) => rank(a) - rank(b));
  }
}
