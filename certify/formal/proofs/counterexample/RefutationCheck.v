(* The checker for a counterexample with exponential valuations, and the theorem that it is sound.
   Valuations have mean 1 and so have service times. Buyers come at the rate [arrivals] at the
   price 0, and a policy is the list of its rates, one for each number of busy units. *)
From Coq Require Import Reals QArith Qreals Lra Lia List.
From Certify Require Import Statement Conditions Refutation Enclosure.
Open Scope R_scope.

Section Check.
Context {precision : Precision}.

Fixpoint odds (terms : nat) (K : Z) (v : I.type) (k : Z) (last sum : I.type) : I.type :=
  match terms with
  | O => sum
  | S fewer => let last := (last * (of_Z K - of_Z k) / (of_Z K * v))%I in odds fewer K v (k + 1) last (sum + last)
  end.

Definition inverse_service (K : Z) (v : Q) : I.type :=
  let T := odds (Z.to_nat K) K (of_Q v) 0 (of_Z 1) (of_Z 0) in (of_Z 1 / (T / (of_Z 1 + T)))%I.

Fixpoint earnings (b : I.type) (rates : list Q) (i : Z) (weight earned total : I.type) : I.type :=
  match rates with
  | nil => earned / (total + weight)
  | rate :: others =>
      let flow := (weight * of_Q rate)%I in
      earnings b others (i + 1) (flow / of_Z (i + 1)) (earned + flow * (b - log (of_Q rate))) (total + weight)
  end.

Definition chord_caps (K : Z) (b g : I.type) (v left right : Q) : bool :=
  let s := ((inverse_service K right - inverse_service K left) / (of_Q right - of_Q left))%I in
  below (psi_above (b - g * s)) (g * (inverse_service K v - s * of_Q v)).

(* [v] is near the best fixed rate per unit. The chords are as short as the precision allows. *)
Definition beats_every_price (x : Q) (K : Z) (arrivals v : Q) (rates : list Q) : bool :=
  let b := log (of_Q arrivals) in
  let g := (of_Q x * earnings b rates 0 (of_Z 1) (of_Z 0) (of_Z 0) / of_Z K)%I in
  let step := (1 # 2 ^ Pos.div2 bits)%Q in
  let u := (v * (1 - step))%Q in
  let w := (v * (1 + step))%Q in
  below (of_Z 0) g &&& less 0 u &&& less u v &&& less v w
  &&& chord_caps K (b - log (of_Z K)) g v u v &&& chord_caps K (b - log (of_Z K)) g v v w.

Lemma odds_encloses K vi v : encloses vi v -> forall terms k last sum,
  encloses last (term K v k) -> encloses sum (partial_odds K v k) ->
  encloses (odds terms K vi (Z.of_nat k) last sum) (partial_odds K v (terms + k)).
Proof.
  intros Hv. induction terms as [| terms IH]; intros k last sum Hlast Hsum; [exact Hsum |]. cbn [odds].
  replace (Z.of_nat k + 1)%Z with (Z.of_nat (S k)) by lia. rewrite Nat.add_succ_comm.
  apply IH; unfold partial_odds; cbn [sum_below term]; rewrite (INR_IZR_INZ k); enclose.
Qed.

Lemma inverse_service_encloses K v : encloses (inverse_service K v) (/ service K (Q2R v)).
Proof.
  rewrite <- (Rmult_1_l (/ _)). unfold inverse_service, service.
  pose proof (odds_encloses K _ _ (of_Q_encloses v) (Z.to_nat K) 0 _ _ (of_Z_encloses 1) (of_Z_encloses 0)) as H.
  rewrite Nat.add_0_r in H. cbn [Z.of_nat] in H. enclose.
Qed.

Lemma earnings_encloses bi b demand p : encloses bi b ->
  let w i := demand (p i) in
  forall rates i weighti earned total,
    (forall k rate, nth_error rates k = Some rate -> w (k + i)%nat = Q2R rate /\ p (k + i)%nat = b - ln (Q2R rate)) ->
    encloses weighti (weight w i) ->
    encloses earned (sum_below (fun k => weight w k * w k * p k) i) ->
    encloses total (sum_below (weight w) i) ->
    encloses (earnings bi rates (Z.of_nat i) weighti earned total) (revenue (length rates + i) demand p).
Proof.
  intros Hb w. induction rates as [| rate others IH]; intros i weighti earned total Hrates Hweight Hearned Htotal;
    cbn [earnings length].
  - unfold revenue. cbn [sum_below Nat.add]. enclose.
  - replace (Z.of_nat i + 1)%Z with (Z.of_nat (S i)) by lia. rewrite Nat.add_succ_comm.
    destruct (Hrates O rate eq_refl) as [Hw Hp]. cbn [Nat.add] in Hw, Hp.
    apply IH; cbn [weight sum_below]; rewrite ?Hw, ?Hp, ?INR_IZR_INZ; enclose.
    intros k. rewrite <- Nat.add_succ_comm. apply (Hrates (S k)).
Qed.

Lemma chord_caps_sound K bi gi b g v left right : chord_caps K bi gi v left right = true ->
  encloses bi b -> encloses gi g -> caps K b g (Q2R v) (slope K (Q2R left) (Q2R right)).
Proof. unfold chord_caps, caps, slope. intros H Hb Hg. by_comparison H; apply inverse_service_encloses. Qed.
End Check.

Definition check_counterexample precisions (x : Q) (K : Z) (arrivals v : Q) (rates : list Q) : bool :=
  (1 <=? K)%Z &&& (K =? Z.of_nat (length rates))%Z
  &&& forallb (fun rate => less 0 rate &&& Qle_bool rate arrivals) rates
  &&& at_some precisions (fun _ => beats_every_price x K arrivals v rates).

Definition prices (arrivals : Q) (rates : list Q) (i : nat) : R :=
  match nth_error rates i with Some rate => ln (Q2R arrivals) - ln (Q2R rate) | None => 0 end.

Theorem checked_refutation precisions x K arrivals v rates :
  check_counterexample precisions x K arrivals v rates = true -> refuted (Q2R x) (Z.to_nat K).
Proof.
  intros [[[HK%Z.leb_le ->%Z.eqb_eq]%both in_range]%both [precision H]%at_some_sound]%both.
  rewrite Nat2Z.id. set (b := ln (Q2R arrivals)).
  assert (range : forall i rate, nth_error rates i = Some rate -> 0 < Q2R rate <= Q2R arrivals).
  { intros i rate Hi%nth_error_In. apply (proj1 (forallb_forall _ _) in_range), both in Hi as [low high].
    split; [now apply positive_sound | now apply Qle_Rle, Qle_bool_iff]. }
  assert (earns : encloses (earnings (log (of_Q arrivals)) rates 0 (of_Z 1) (of_Z 0) (of_Z 0))
                    (revenue (length rates) (fun price => exp (b - price)) (prices arrivals rates))).
  { rewrite <- (Nat.add_0_r (length rates)).
    apply earnings_encloses with (b := b) (i := O); unfold b; cbn [weight sum_below]; enclose.
    intros k rate Hk. rewrite Nat.add_0_r. unfold prices. rewrite Hk. split; trivial.
    rewrite <- exp_ln by apply (range _ _ Hk). f_equal. ring. }
  apply both in H as [[[[[Hg Hu%positive_sound]%both Hv%less_sound]%both Hw%less_sound]%both left]%both right].
  refine (ceiling_refutes _ _ b (prices arrivals rates) _ _ _ HK _ _ (conj Hu Hv) Hw _ _).
  - intros i. unfold prices. destruct (nth_error rates i) as [rate |] eqn:Hi; [| lra].
    destruct (range _ _ Hi) as [low [high | ->]]; [apply (ln_increasing _ _ low) in high |]; lra.
  - by_comparison Hg.
  - apply (chord_caps_sound _ _ _ _ _ _ _ _ left); unfold b; enclose.
  - apply (chord_caps_sound _ _ _ _ _ _ _ _ right); unfold b; enclose.
Qed.
