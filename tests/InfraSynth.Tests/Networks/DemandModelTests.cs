using InfraSynth.Networks;

namespace InfraSynth.Tests.Networks;

public class DemandModelTests
{
    [Fact]
    public void Default_power_use_has_the_papers_range_and_peak()
    {
        var demand = new DemandModel();
        double[] watts = [.. from season in Enum.GetValues<Season>() from hour in Enumerable.Range(0, 24) select demand.PerPerson(Sector.Power, season, hour)];

        Assert.Equal(1170, watts.Min(), 1e-9);
        Assert.Equal(2240, watts.Max(), 1e-9);
        Assert.Equal((Season.Summer, 16), demand.PeakHour(Sector.Power));
    }

    [Fact]
    public void An_annual_bill_and_hourly_loads_give_equations_26_and_27()
    {
        double[] mild = [.. Enumerable.Repeat(10.0, 24)], cold = [.. Enumerable.Repeat(50.0, 24)];

        DemandModel demand = new DemandModel { PowerShape = LoadShape.FromHourly(mild, mild, mild, cold) }.WithAnnualPowerUse(kwhPerCustomer: 17_520, peoplePerCustomer: 2);

        Assert.Equal(500, demand.PerPerson(Sector.Power, Season.Spring, 0), 1e-9);
        Assert.Equal(2500, demand.PerPerson(Sector.Power, Season.Winter, 23), 1e-9);
    }

    [Fact]
    public void A_peak_near_midnight_wraps_round_the_day()
    {
        IReadOnlyList<double> day = LoadShape.Day(1, 3, (23, 2, 1));

        Assert.Equal((3, 1, day[21]), (day[23], day[11], day[1]));
    }

    [Fact]
    public void Bad_loads_name_the_season_and_hour()
    {
        double[] day = [.. Enumerable.Repeat(1.0, 24)];

        Assert.Contains("Summer has 23", Assert.Throws<InvalidInputException>(() => LoadShape.FromHourly(day, day[1..], day, day)).Message);
        Assert.Contains("Winter at hour 23 is -1", Assert.Throws<InvalidInputException>(() => LoadShape.FromHourly(day, day, day, [.. day[1..], -1])).Message);
        Assert.Contains("hour is 24", Assert.Throws<InvalidInputException>(() => LoadShape.Flat[Season.Spring, 24]).Message);
    }
}
