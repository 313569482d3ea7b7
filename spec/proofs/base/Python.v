(** The meaning of the constructs that spec/translator knows. This file is trusted.

    An [int] or a [Fraction] is a [rational], a tuple is a list, and a mapping is the list of its
    items. A dataclass is a record, and compares by its fields. *)
From Coq Require Ascii String.
From Tempsec Require Import Arithmetic.
Export Coq.Strings.String.StringSyntax.
Bind Scope string_scope with String.string.
Delimit Scope string_scope with string.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** A [str] is its UTF-8 bytes, whose order is that of its code points. *)
Notation text := (seqlexi_with ring_display nat).
Definition text_of (s : String.string) : text :=
  map Ascii.nat_of_ascii (String.list_ascii_of_string s).

(** A [for] statement. The body gets the variables that the loop changes, and calls its last
    argument unless it returns. [after] is the code behind the loop. *)
Fixpoint for_each A State Result (items : seq A) (state : State)
    (body : A -> State -> (State -> Result) -> Result) (after : State -> Result) : Result :=
  if items is item :: rest then body item state (fun state => for_each rest state body after)
  else after state.

(** [all], [sum] and [tuple], of a generator expression. *)
Definition for_all A (items : seq A) (test : A -> bool) := all test items.
Definition sum_over A (items : seq A) (term : A -> rational) := foldr +%R 0 (map term items).
Definition collect A B (items : seq A) (pieces : A -> seq B) := flatten (map pieces items).

(** [enumerate] *)
Fixpoint numbered_from A (start : rational) (items : seq A) :=
  if items is item :: rest then (start, item) :: numbered_from (start + 1) rest else [::].
Definition numbered A := @numbered_from A 0.

(** [sorted] with [cmp_to_key]. Both sorts are stable, so they agree on any consistent order. *)
Definition sorted_by A (compare : A -> A -> rational) := sort (fun a b => ~~ (compare b a < 0)).

Section Mappings.
Variable Key : eqType.
Implicit Type mapping : seq (Key * rational).

(** [key in mapping] and [mapping[key]] *)
Definition has_key mapping key := key \in map fst mapping.
Definition lookup mapping key := nth 0 (map snd mapping) (index key (map fst mapping)).

(** A dictionary made from pairs. A repeated key keeps its first place and its last value. *)
Definition dict (pairs : seq (Key * rational)) :=
  [seq (key, lookup (rev pairs) key) | key <- rev (undup (rev (map fst pairs)))].
End Mappings.
