namespace InfraSynth.Tests;

public sealed class ProseTests
{
    [Theory]
    [InlineData(169233.526, "169,234")]
    [InlineData(999.96, "1,000")]
    [InlineData(24.75, "24.75")]
    [InlineData(-0.123456, "-0.1235")]
    [InlineData(-0.0, "0")]
    public void A_number_is_rounded_for_a_sentence_in_any_culture(double value, string text)
    {
        using var culture = new CultureScope("de-DE");

        Assert.Equal(text, Prose.Number(value));
    }

    [Theory]
    [InlineData(1, "generator", "1 generator")]
    [InlineData(0, "leak", "0 leaks")]
    [InlineData(2869, "bus", "2,869 buses")]
    [InlineData(2, "new switch", "2 new switches")]
    [InlineData(2, "facility", "2 facilities")]
    [InlineData(2, "way", "2 ways")]
    [InlineData(1.5, "hour", "1.5 hours")]
    [InlineData(1.00001, "hour", "1 hour")]
    public void A_noun_agrees_with_the_number_that_is_shown(double amount, string noun, string text) => Assert.Equal(text, Prose.Count(amount, noun));
}
