"""A test that tells a good product from a bad one has two risks."""

from dataclasses import dataclass

from relcore.common.arguments import number, refuse
from relcore.common.words import Summary, percent


@dataclass(frozen=True, kw_only=True)
class Risks(Summary):
    """The producer risks a rejection at the goal, and the consumer an acceptance at the minimum."""

    producer: float
    consumer: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Exact risks", {"Producer's": percent(self.producer), "Consumer's": percent(self.consumer)}


def checked_limits(consumer_risk: float, producer_risk: float) -> tuple[float, float]:
    consumer = number("consumer_risk", consumer_risk, at_least=1e-6, below=1)
    producer = number("producer_risk", producer_risk, at_least=1e-6, below=1)
    if consumer + producer >= 1:
        refuse("consumer_risk + producer_risk", consumer + producer, "below 1, which tossing a coin achieves")
    return consumer, producer
