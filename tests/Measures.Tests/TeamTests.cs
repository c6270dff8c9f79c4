namespace PortfolioOpt.Measures.Tests;

public class TeamTests
{
    [Fact]
    public void ATeamFailsAsItsFirstFailingJobAndDividesItsThreads()
    {
        int[] shares = new int[4];
        void Job(int index)
        {
            shares[index] = Team.Share(8);
            if (index > 0)
            {
                throw new InputException($"job {index}");
            }
        }

        Assert.Equal("job 1", Assert.Throws<InputException>(() => Team.Run(4, threads: 2, Job)).Message);
        Assert.InRange(shares[0], 1, 2);
        Assert.Equal(8, Team.Share(8));
    }
}
